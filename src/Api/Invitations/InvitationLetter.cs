namespace Workspaces.Api;

internal static class InvitationLetter
{
    /// <param name="workspaceName">A user's text, so it is kept to one line and cannot pass for ours.</param>
    public static Letter Of(Invitation invitation, string workspaceName, string url)
    {
        var name = workspaceName.ReplaceLineEndings(" ");
        return new(invitation.Offer.Email, $"You are invited to \"{name}\"", FormattableString.Invariant($"""
            You are invited to join the workspace "{name}", with the role {invitation.Offer.Role.Spell()}.

            To accept, open this link:

            {url}

            It works once, until {invitation.ExpiresAt.UtcDateTime:d MMMM yyyy, HH:mm} UTC. It also confirms that this address is yours, so do not pass it on.
            If you did not expect this invitation, ignore it.
            """));
    }
}

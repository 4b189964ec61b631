namespace Workspaces.Grains;

/// <summary>Which of a user's credentials a token is. Suspension stops them all.</summary>
internal static class Authentication
{
    public static Caller? Identify(UserState? state, Token token, DateTimeOffset now)
    {
        if (UserState.ProfileIn(state) is not { Status: UserStatus.Active } user || token.Kind != TokenKind.Session)
        {
            return null;
        }

        foreach (var session in state!.Account.Sessions)
        {
            if (session.Hash == token.Hash && now < session.ExpiresAt)
            {
                return new(CredentialKind.Session, session.Id, user.Id)
                {
                    Token = token,
                    Superadmin = user.Superadmin,
                    Passthrough = user.Kind == UserKind.Passthrough,
                    PasswordChangeDue = state.Account.MustChangePassword,
                    UseIsWorthRecording = now - session.LastUsedAt >= Session.UseGranularity,
                };
            }
        }

        return null;
    }
}

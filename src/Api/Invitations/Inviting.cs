namespace Workspaces.Api;

/// <summary>The steps of issuing one invitation, shared by the API and the console. It is stored before it is mailed.</summary>
internal sealed class Inviting(IGrainFactory grains, InvitationPost post)
{
    public async Task<Result<IssuedInvitation>> Invite(Caller caller, WorkspaceId workspace, Offer offer)
    {
        var links = post.Mint(workspace, Invitation.KeyOf(offer.Email));
        return await Issue(caller, workspace, new Invite(offer, await grains.Claim(offer.Email).Read(), links.Hashes), links);
    }

    public Task<Result<IssuedInvitation>> Resend(Caller caller, WorkspaceId workspace, string id)
    {
        var links = post.Mint(workspace, Invitation.KeyIn(id));
        return Issue(caller, workspace, new ResendInvitation(id, links.Hashes), links);
    }

    private async Task<Result<IssuedInvitation>> Issue(Caller caller, WorkspaceId workspace, WorkspaceChange<Invitation> change, InvitationLinks links)
    {
        var (invitation, refusal) = await grains.Workspace(workspace).Change(caller, change);
        return refusal is null ? await post.SendNow(workspace, invitation, links) : refusal;
    }
}

using Orleans.Storage;

namespace Workspaces.Grains;

/// <summary>The parts of a workspace that can grow large, and so are stored in pages.</summary>
internal sealed class WorkspacePages(IGrainStorage storage, GrainId grainId)
{
    private readonly Pages<Member> members = new(storage, grainId, "members");
    private readonly Pages<Invitation> invitations = new(storage, grainId, "invitations");
    private readonly Pages<Group> groups = new(storage, grainId, "groups");
    private readonly Pages<CustomRole> roles = new(storage, grainId, "roles");

    public async Task<WorkspaceState> Complete(WorkspaceState loaded) => loaded with
    {
        Members = await members.Complete(loaded.Members, member => member with { UserId = new(SharedIds.Of(member.Key)) }),
        Invitations = await invitations.Complete(loaded.Invitations),
        Organization = loaded.Organization is { Groups.Version: 0, Roles.Version: 0 }
            ? Organization.None
            : new Organization { Groups = await groups.Complete(loaded.Organization.Groups), Roles = await roles.Complete(loaded.Organization.Roles) }.Indexed(),
    };

    public WorkspaceState Trim(WorkspaceState state) => state with
    {
        Members = members.Trim(state.Members),
        Invitations = invitations.Trim(state.Invitations),
        Organization = state.Organization with { Groups = groups.Trim(state.Organization.Groups), Roles = roles.Trim(state.Organization.Roles) },
    };

    public Task CatchUp(WorkspaceState? committed) => committed is null ? Task.CompletedTask : Task.WhenAll(
        members.CatchUp(committed.Members),
        invitations.CatchUp(committed.Invitations),
        groups.CatchUp(committed.Organization.Groups),
        roles.CatchUp(committed.Organization.Roles));
}

namespace Workspaces.Grains;

/// <summary>Reads users' standing in workspaces: from the grain's memory when it is in this process, else by a call.</summary>
public sealed class Standings(IGrainFactory grains, Policy policy, IServiceProvider services)
{
    private readonly Residents<WorkspaceId, WorkspaceState> residents = services.Residents<WorkspaceId, WorkspaceState>();

    /// <summary>Null when there is no such workspace.</summary>
    public ValueTask<Standing?> Of(UserId? user, WorkspaceId workspace) =>
        TryRead(user, workspace, out var standing) ? new(standing) : grains.Workspace(workspace).StandingOf(user);

    public async ValueTask<Authority> AuthorityOf(Caller caller, WorkspaceId workspace) => new(caller, workspace, await Of(caller.UserId, workspace), policy);

    internal bool TryRead(UserId? user, WorkspaceId workspace, out Standing? standing) => residents.TryRead(workspace, WorkspaceState.StandingIn, user, out standing);
}

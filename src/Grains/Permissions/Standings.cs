namespace Workspaces.Grains;

/// <summary>Reads users' standing in workspaces: from the grain's memory when it is in this process, else by a call.</summary>
public sealed class Standings(IGrainFactory grains, Policy policy, IServiceProvider services)
{
    private readonly Residents<WorkspaceId, WorkspaceState> residents = services.Residents<WorkspaceId, WorkspaceState>();

    /// <summary>Null when there is no such workspace.</summary>
    public ValueTask<Standing?> Of(UserId? user, WorkspaceId workspace) =>
        TryRead(user, workspace, out var standing) ? new(standing) : grains.Workspace(workspace).StandingOf(user);

    /// <param name="workspace">As it was typed. What cannot be an id is an unknown workspace like any other.</param>
    public async ValueTask<Authority> AuthorityOf(Caller caller, string workspace) =>
        new(caller, new(workspace), WorkspaceId.Parse(workspace) is { } id ? await Of(caller.UserId, id) : null, policy);

    internal bool TryRead(UserId? user, WorkspaceId workspace, out Standing? standing) => residents.TryRead(workspace, WorkspaceState.StandingIn, user, out standing);
}

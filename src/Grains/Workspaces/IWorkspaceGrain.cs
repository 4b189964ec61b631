namespace Workspaces.Grains;

/// <summary>One workspace, with its whole roster in memory.</summary>
[Alias("workspace-grain"), GrainInterfaceType("workspace")]
public interface IWorkspaceGrain : ITendedGrain
{
    /// <summary>Null when there is no such workspace. Callers use <see cref="Standings"/>.</summary>
    [Alias("standing-of"), ReadOnly]
    ValueTask<Standing?> StandingOf(UserId? user);

    /// <summary>As <see cref="StandingOf"/>, with <see cref="Standing.Held"/>.</summary>
    [Alias("explained-standing-of"), ReadOnly]
    Task<Standing?> ExplainedStandingOf(UserId user);

    /// <summary>
    /// The next committed events, in order and without gaps. When there are none it waits up to two seconds for one.
    /// Callers use <see cref="EventFeeds"/>, and decide who may see what.
    /// </summary>
    [Alias("events-after"), ReadOnly]
    Task<AuditEntry[]> EventsAfter(long sequence, CancellationToken cancellation);

    /// <summary>Null unless the user is a member.</summary>
    [Alias("seat-of"), ReadOnly]
    Task<UserWorkspace?> SeatOf(UserId user);

    [Alias("read"), ReadOnly]
    Task<Result<T>> Read<T>(Caller caller, WorkspaceQuery<T> query);

    /// <summary>Makes a change in a transaction of its own. It is stored and audited when this returns.</summary>
    [Alias("change")]
    Task<Result<T>> Change<T>(Caller caller, WorkspaceChange<T> change);

    /// <summary>Makes a change, to the workspace and the users concerned, as one part of the caller's transaction.</summary>
    [Alias("stage"), Transaction(TransactionOption.Join)]
    Task<Staged<T>> Stage<T>(Caller caller, WorkspaceChange<T> change);
}

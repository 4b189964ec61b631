namespace Workspaces.Grains;

/// <summary>What a rule about one workspace knows, besides that workspace's state.</summary>
/// <param name="People">Those of the users that the change named who exist. They are locked.</param>
public sealed record WorkspaceScene(Authority Authority, IReadOnlyDictionary<UserId, Person> People, DateTimeOffset Now)
{
    public Caller Caller => Authority.Caller;
}

/// <summary>
/// A command to a workspace's grain, with its rule. The grain copies whatever the rule does to the roster into the
/// users concerned, in the same transaction.
/// </summary>
[GenerateSerializer, Immutable, Alias("workspace-change`1")]
public abstract record WorkspaceChange<TReply>
{
    public virtual bool WorksWhenArchived => false;

    /// <summary>What every caller needs, asked before anything else is looked at. Usually <see cref="Authority.Require"/>.</summary>
    public abstract Refusal? Admit(Authority authority);

    /// <summary>The users whom the rule reads, or whose membership it may change.</summary>
    public virtual IEnumerable<UserId> People(WorkspaceState? workspace, Caller caller) => [];

    public abstract Outcome<WorkspaceState, TReply> Apply(WorkspaceState workspace, WorkspaceScene scene);

    /// <summary>The rule for an id that names no workspace.</summary>
    /// <param name="tombstone">What is left of a deleted one.</param>
    public virtual Outcome<WorkspaceState, TReply> ApplyToNone(WorkspaceState? tombstone, WorkspaceScene scene) => Refusal.NotFound("workspace");

    internal Outcome<WorkspaceState, TReply> Decide(WorkspaceState? workspace, WorkspaceScene scene) => workspace switch
    {
        null or { Deleted: true } => ApplyToNone(workspace, scene),
        { Archived: true } when !WorksWhenArchived =>
            Refusal.Conflict("workspace_archived", "This workspace is archived and read-only. Its owner can unarchive it."),
        _ => Apply(workspace, scene),
    };
}

/// <summary>A question to a workspace's grain, answered from its committed state.</summary>
[GenerateSerializer, Immutable, Alias("workspace-query`1")]
public abstract record WorkspaceQuery<TReply>
{
    public virtual string Permission => Permissions.WorkspaceRead;

    /// <param name="lists">For people's names and the audit log, never for a decision.</param>
    public abstract ValueTask<Result<TReply>> Answer(WorkspaceState workspace, Authority authority, IListStore lists);
}

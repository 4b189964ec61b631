using Orleans.Storage;

namespace Workspaces.Grains;

[GrainType("workspace"), Reentrant]
internal sealed class WorkspaceGrain(
    Transactions transactions,
    Callers callers,
    Policy policy,
    Clock clock,
    IListStore lists,
    IGrainStorage storage,
    Residents<WorkspaceId, WorkspaceState> residents) : StateGrain<WorkspaceState>("workspace"), IWorkspaceGrain
{
    private WorkspaceId Id => GrainKeys.ToWorkspaceId(Key);

    private WorkspacePages Pages => field ??= new(storage, GrainContext.GrainId);

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        await base.OnActivateAsync(cancellationToken);
        residents.Add(State.View.Committed?.Value?.Id ?? Id, State.View);
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        residents.Remove(Id, State.View);
        return base.OnDeactivateAsync(reason, cancellationToken);
    }

    public ValueTask<Standing?> StandingOf(UserId? user) => State.View.Read(state => WorkspaceState.StandingIn(state, user));

    public async Task<Standing?> ExplainedStandingOf(UserId user) => Explanations.StandingIn(await State.View.Read(), user);

    public Task<AuditEntry[]> EventsAfter(long sequence, CancellationToken cancellation) => CommittedEvents.After(sequence, State.View, lists, Key, cancellation);

    public async Task<UserWorkspace?> SeatOf(UserId user) =>
        await State.View.Read(state => WorkspaceState.StandingIn(state, user)?.Role is { } role ? new UserWorkspace(state!.Summary, role) : null);

    public async Task<Result<T>> Read<T>(Caller caller, WorkspaceQuery<T> query)
    {
        var workspace = await State.View.Read();
        var authority = AuthorityOf(caller, workspace);
        return authority.Require(query.Permission, changes: false) ?? await query.Answer(workspace!, authority, lists);
    }

    public Task<Result<T>> Change<T>(Caller caller, WorkspaceChange<T> change) => transactions.Run(() => Stage(caller, change));

    public async Task<Staged<T>> Stage<T>(Caller caller, WorkspaceChange<T> change)
    {
        var before = await State.Lock();
        (caller, var refusal) = await callers.Refresh(caller);
        if ((refusal ?? change.Admit(AuthorityOf(caller, before))) is { } refused)
        {
            return refused;
        }

        var people = await MembershipCopies.Lock(GrainFactory, Id, change.People(before, caller));
        var outcome = change.Decide(before, new(AuthorityOf(caller, before), people, clock.Now));
        if (outcome.State is not { } after)
        {
            return new(outcome.Result, []);
        }

        await State.Write(Pages.Trim(after with { LastEvent = (before?.LastEvent ?? 0) + outcome.Events.Count }), caller.Actor, outcome.Events, Id);
        await MembershipCopies.Write(GrainFactory, before, after);
        return new(outcome.Result, [Key]);
    }

    public override async Task Deliver()
    {
        await State.Deliver((workspace, row) => row with { Workspace = workspace.Summary, Deleted = workspace.Deleted, DueAt = workspace.InvitationsDueAt });

        // Nothing waits for the pages. If they fail, the edits stay where they are and the next change tries again.
        Pages.CatchUp(State.View.Committed?.Value).Ignore();
    }

    /// <summary>With pages of its own, so that a workspace which is only read does not keep any.</summary>
    protected override Task<WorkspaceState> Complete(WorkspaceState loaded) => new WorkspacePages(storage, GrainContext.GrainId).Complete(loaded);

    protected override async Task Clear()
    {
        while (await State.View.Read() is { Deleted: true } tombstone && tombstone.Members.Count + tombstone.Invitations.Count > 0)
        {
            await Change(Caller.System, new ClearDeletedWorkspace());
        }

        while (await State.View.Read() is { Deleted: false } live && live.InvitationsDueAt <= clock.Now)
        {
            await Change(Caller.System, new ExpireInvitations());
        }
    }

    private Authority AuthorityOf(Caller caller, WorkspaceState? workspace) => new(caller, Id, WorkspaceState.StandingIn(workspace, caller.UserId), policy);
}

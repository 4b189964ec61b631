namespace Workspaces.Grains;

[GrainType("user"), Reentrant]
internal sealed class UserGrain(Transactions transactions, Callers callers, Checker checker, Clock clock, Residents<UserId, UserState> residents)
    : StateGrain<UserState>("user"), IUserGrain
{
    /// <summary>How long a deletion waits for the user's seats to be cleared. The sweeper finishes what is left.</summary>
    private static readonly TimeSpan ClearingPatience = TimeSpan.FromSeconds(3);

    private UserId id;

    private Lockout Lockout => field ??= new();

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        await base.OnActivateAsync(cancellationToken);
        id = State.View.Committed?.Value?.Id ?? GrainKeys.ToUserId(Key);
        residents.Add(id, State.View);
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        residents.Remove(id, State.View);
        return base.OnDeactivateAsync(reason, cancellationToken);
    }

    public ValueTask<UserProfile?> Profile() => State.View.Read(UserState.ProfileIn);

    public async ValueTask<Caller?> Identify(Token token)
    {
        var now = clock.Now;
        var caller = await State.View.Read(state => Authentication.Identify(state, token, now));
        if (caller is { UseIsWorthRecording: true } && State.View.Committed?.Value is { } user && Authentication.Find(user.Account, token, now) is { } used)
        {
            Record(used.Id, used.Usage, now).Ignore();
        }

        return caller;
    }

    public async Task<PasswordVerdict> CountSignIn(bool matched)
    {
        var verdict = Lockout.Count(await Profile(), matched, clock.Now);
        if (Lockout.IsDue)
        {
            await Change(Caller.System, new LockUser());
        }

        return verdict;
    }

    public ValueTask<Decision[]> Check(Question[] questions, Narrowing? narrowing) => checker.DecideFor(State.View, questions, narrowing);

    public async Task<Result<T>> Read<T>(Caller caller, UserQuery<T> query) =>
        query.Gate.Admit(caller)
        ?? (await State.View.Read() is { Deleted: false } user ? query.Answer(user, new(id, caller, clock.Now)) : Refusal.NotFound("user"));

    public async Task<Result<T>> Change<T>(Caller caller, UserChange<T> change)
    {
        var result = await transactions.Run(() => Stage(caller, change));
        if (result.Refusal is null && change.ResetsFailures)
        {
            Lockout.Reset();
        }

        if (result.Refusal is null && State.View.Committed?.Value is { Deleted: true })
        {
            var clearing = Tend();
            clearing.Ignore();
            await Task.WhenAny(clearing, Task.Delay(ClearingPatience));
        }

        return result;
    }

    public async Task<Staged<T>> Stage<T>(Caller caller, UserChange<T> change)
    {
        var before = await State.Lock();
        (caller, var refusal) = await callers.Refresh(caller);
        if ((refusal ?? change.Gate.Admit(caller)) is { } refused)
        {
            return refused;
        }

        var scene = new UserScene(id, caller, clock.Now);
        var outcome = before is { Deleted: false } ? change.Apply(before, scene) : change.ApplyToNobody(used: before is not null, scene);
        if (outcome.State is not { } after)
        {
            return new(outcome.Result, []);
        }

        var (displaced, clash) = await NameClaims.Move(GrainFactory, before, after, caller);
        if ((clash ?? await GuardSuperadmins(before, after, caller)) is { } conflict)
        {
            return conflict;
        }

        await State.Write(after, caller.Actor, outcome.Events);
        return new(outcome.Result, [Key, .. displaced.Select(GrainKeys.Of)]);
    }

    public async Task<Person?> LockFor(WorkspaceId workspace) => await State.Lock() is { Deleted: false } user
        ? new(user.Profile, user.Memberships.Count, user.Departures.FirstOrDefault(left => left.WorkspaceId == workspace)?.RosterVersion)
        : null;

    public async Task CopyMembership(WorkspaceId workspace, Role? role, long rosterVersion) =>
        await State.Write((await State.Lock())!.WithMembership(workspace, role, rosterVersion, clock.Now));

    public async Task YieldEmail(AuditActor actor)
    {
        var user = (await State.Lock())!;
        await State.Write(
            user with { Profile = user.Profile with { Email = null } }, actor, [new(AuditActions.UserEmailTakenOver, id, new { email = user.Profile.Email })]);
    }

    public override Task Deliver() => State.Deliver((user, row) => row with { User = user.Profile, Deleted = user.Deleted, DueAt = ClearExpired.DueAt(user) });

    protected override Task<UserState> Complete(UserState loaded) => Task.FromResult(loaded with { Memberships = loaded.Memberships.Compacted() });

    protected override async Task Clear()
    {
        var user = await State.View.Read();
        if (user is { Deleted: true })
        {
            foreach (var workspace in user.Memberships.Ids)
            {
                await GrainFactory.Workspace(workspace).Change(Caller.System, new ClearDeletedUser(id));
            }
        }
        else if (user is not null && ClearExpired.DueAt(user) <= clock.Now)
        {
            await Change(Caller.System, new ClearExpired());
        }
    }

    /// <summary>No request waits for this. If it fails, the next use tries again.</summary>
    private async Task Record(string credentialId, Usage usage, DateTimeOffset at)
    {
        (var before, usage.Stored) = (usage.Stored, at);
        try
        {
            await Change(Caller.System, new RecordUse(credentialId, at));
        }
        catch
        {
            usage.Stored = before;
            throw;
        }
    }

    private async Task<Refusal?> GuardSuperadmins(UserState? before, UserState after, Caller caller) =>
        after.Profile.IsActiveSuperadmin == (before?.Profile.IsActiveSuperadmin ?? false)
            ? null
            : await GrainFactory.Platform().SetSuperadmin(caller, id, after.Profile.IsActiveSuperadmin);
}

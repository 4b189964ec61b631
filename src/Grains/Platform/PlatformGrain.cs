using System.Diagnostics;

namespace Workspaces.Grains;

/// <summary>What belongs to the whole service: the active superadmins, and the <see cref="Registry"/>.</summary>
[Alias("platform-grain"), GrainInterfaceType("platform")]
public interface IPlatformGrain : ITendedGrain
{
    [Alias("active-superadmins"), ReadOnly]
    Task<UserId[]> ActiveSuperadmins();

    /// <summary>
    /// Lets a node answer from the registry for <see cref="RegistryLease.Length"/>, counted from when it asked.
    /// Null means that the version which the node holds is still current.
    /// </summary>
    [Alias("lease"), ReadOnly]
    Task<Registry?> Lease(long? heldVersion);

    /// <summary>Returns once the change is stored and every lease on the older registry has run out.</summary>
    [Alias("change")]
    Task<Result<T>> Change<T>(Caller caller, RegistryChange<T> change);

    /// <summary>Records, in the user's own transaction, that they begin or cease to be an active superadmin.</summary>
    [Alias("set-superadmin"), Transaction(TransactionOption.Join)]
    Task<Refusal?> SetSuperadmin(Caller caller, UserId user, bool active);
}

[GrainType("platform"), Reentrant, KeepAlive]
internal sealed class PlatformGrain(Transactions transactions, Callers callers, Clock clock, Topology topology, Residents<string, PlatformState> residents)
    : StateGrain<PlatformState>("platform"), IPlatformGrain
{
    /// <summary>A tenth more than a lease, for clocks that run at different rates.</summary>
    private static readonly TimeSpan SurelyOver = RegistryLease.Length * 1.1;

    private long? lastLease;

    protected override bool MayLeave => false;

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        await base.OnActivateAsync(cancellationToken);

        // An earlier activation may have granted a lease just now.
        lastLease = topology.SingleProcess ? null : Stopwatch.GetTimestamp();
        residents.Add(Key, State.View);
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        residents.Remove(Key, State.View);
        return base.OnDeactivateAsync(reason, cancellationToken);
    }

    public async Task<UserId[]> ActiveSuperadmins() => [.. (await State.View.Read())?.ActiveSuperadmins ?? []];

    public async Task<Registry?> Lease(long? heldVersion)
    {
        var registry = await State.View.Read(RegistryLease.RegistryIn);
        lastLease = topology.SingleProcess ? null : Stopwatch.GetTimestamp();
        return registry.Version == heldVersion ? null : registry;
    }

    public async Task<Result<T>> Change<T>(Caller caller, RegistryChange<T> change)
    {
        var result = await transactions.Run(() => Stage(caller, change));

        // A refusal waits too: "no such key" may follow a revocation whose own answer was lost.
        if (lastLease is { } granted && SurelyOver - Stopwatch.GetElapsedTime(granted) is { Ticks: > 0 } left)
        {
            await Task.Delay(left);
        }

        return result;
    }

    public async Task<Refusal?> SetSuperadmin(Caller caller, UserId user, bool active)
    {
        var (after, refusal) = (await State.Lock() ?? PlatformState.Empty).WithSuperadmin(caller, user, active);
        if (refusal is null)
        {
            await State.Write(after);
        }

        return refusal;
    }

    public override Task Deliver() => State.Deliver((_, row) => row);

    private async Task<Staged<T>> Stage<T>(Caller caller, RegistryChange<T> change)
    {
        var before = await State.Lock() ?? PlatformState.Empty;
        (caller, var refusal) = await callers.Refresh(caller);
        if ((refusal ?? change.Gate.Admit(caller)) is { } refused)
        {
            return refused;
        }

        var outcome = change.Apply(before.Registry, caller, clock.Now);
        if (outcome.State is not { } registry)
        {
            return new(outcome.Result, []);
        }

        await State.Write(before with { Registry = registry with { Version = before.Registry.Version + 1 } }, caller.Actor, outcome.Events);
        return new(outcome.Result, [Key]);
    }
}

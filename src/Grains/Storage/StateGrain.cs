namespace Workspaces.Grains;

/// <summary>What the grains with stored state share. One that turns out to hold nothing leaves memory at once.</summary>
internal abstract class StateGrain<T> : Grain, ITendedGrain
    where T : class
{
    /// <summary>Long enough to serve a burst of calls for one unknown id, and short enough that a flood of ids stays small.</summary>
    private static readonly TimeSpan EmptyLifetime = TimeSpan.FromMilliseconds(250);

    /// <summary>Longer than any transaction that might be about to create this grain.</summary>
    private static readonly TimeSpan CreationTime = TimeSpan.FromSeconds(10);

    private IGrainTimer? emptyTimer;
    private Task clearing = Task.CompletedTask;

    protected StateGrain(string stateName) => State = new(GrainContext, stateName, Complete);

    protected DurableState<T> State { get; }

    protected string Key => this.GetPrimaryKeyString();

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        if (State.View.Committed?.Value is null)
        {
            emptyTimer = this.RegisterGrainTimer(LeaveIfEmpty, new GrainTimerCreationOptions(EmptyLifetime, EmptyLifetime) { Interleave = true });
        }

        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        State.View.Retire();
        return Task.CompletedTask;
    }

    public abstract Task Deliver();

    public async Task Tend()
    {
        await Deliver();
        await (clearing = clearing.IsCompleted ? Clear() : clearing);
    }

    /// <summary>Adds to a loaded state the parts of it that are stored in pages.</summary>
    protected virtual Task<T> Complete(T loaded) => Task.FromResult(loaded);

    /// <summary>Removes what has expired or been left behind. Runs once at a time.</summary>
    protected virtual Task Clear() => Task.CompletedTask;

    private Task LeaveIfEmpty()
    {
        if (State.View.Committed?.Value is not null)
        {
            emptyTimer?.Dispose();
            emptyTimer = null;
        }
        else if (!(Environment.TickCount64 - State.LastLocked < CreationTime.TotalMilliseconds)
            && State.View.TryRead(static (state, _) => state is null, 0, out _))
        {
            DeactivateOnIdle();
        }

        return Task.CompletedTask;
    }
}

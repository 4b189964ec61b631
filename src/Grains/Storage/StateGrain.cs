namespace Workspaces.Grains;

/// <summary>What the grains with stored state share. One that turns out to hold nothing leaves memory at once.</summary>
internal abstract class StateGrain<T> : Grain, ITendedGrain, IParticipating
    where T : class
{
    /// <summary>Long enough to serve a burst of calls for one unknown id, and short enough that a flood of ids stays small.</summary>
    private static readonly TimeSpan EmptyLifetime = TimeSpan.FromMilliseconds(250);

    /// <summary>Longer than any transaction that might be about to create this grain.</summary>
    private static readonly TimeSpan CreationTime = TimeSpan.FromSeconds(10);

    private bool loadedToBeTended;
    private IGrainTimer? emptyTimer;
    private Task clearing = Task.CompletedTask;

    protected StateGrain(string stateName) => State = new(GrainContext, stateName, Complete);

    protected DurableState<T> State { get; }

    protected string Key => this.GetPrimaryKeyString();

    IParticipant IParticipating.Participant => State.Participant;

    /// <summary>False for a grain that stays in memory even while it holds nothing.</summary>
    protected virtual bool MayLeave => true;

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        loadedToBeTended = Sweeping.IsUnderWay && MayLeave;
        await State.Open();
        if (State.View.Committed?.Value is null && MayLeave)
        {
            emptyTimer = this.RegisterGrainTimer(LeaveIfEmpty, new GrainTimerCreationOptions(EmptyLifetime, EmptyLifetime) { Interleave = true });
        }
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => State.Close(cancellationToken);

    public abstract Task Deliver();

    public async Task Tend()
    {
        await Deliver();
        await (clearing = clearing.IsCompleted ? Clear() : clearing);

        // Unless a transaction has found it meanwhile.
        if (loadedToBeTended && State.LastLocked is null)
        {
            DeactivateOnIdle();
        }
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

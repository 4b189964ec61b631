using System.Diagnostics;

namespace Workspaces.Silo;

/// <summary>Gathers the proofs that <see cref="LeaseRules"/> asks for, and extends the <see cref="SiloLease"/> by them.</summary>
internal sealed partial class LeaseKeeper(SiloLease lease, LeaseTable table, Witnesses witnesses, ILocalSiloDetails self, ILogger<LeaseKeeper> logger)
    : ILifecycleParticipant<ISiloLifecycle>, IDisposable
{
    private readonly long origin = Stopwatch.GetTimestamp();
    private readonly Lock gate = new();
    private readonly CancellationTokenSource ended = new();
    private readonly TaskCompletionSource recorded = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource granted = new(TaskCreationOptions.RunContinuationsAsynchronously);

    // Dead silos that were once seen to be silent. They stay so, whatever becomes of the silos that proved it.
    private readonly HashSet<SiloAddress> silent = [];
    private SiloRow[] members = [];
    private TimeSpan? renewed;
    private TimeSpan? witnessed;
    private string? reported;
    private Task renewing = Task.CompletedTask;

    public bool DatabaseAnswers { get; private set; } = true;

    private TimeSpan Now => Stopwatch.GetElapsedTime(origin);

    public void Participate(ISiloLifecycle lifecycle)
    {
        lease.HoldUntil(0);

        // The lease is kept up until the grains have been deactivated. It begins before other silos send grains here.
        lifecycle.Subscribe(nameof(LeaseKeeper), ServiceLifecycleStage.RuntimeGrainServices + 1, Start, Stop);
        lifecycle.Subscribe(nameof(LeaseKeeper) + nameof(recorded), ServiceLifecycleStage.BecomeActive - 1, recorded.Task.WaitAsync);
        lifecycle.Subscribe(nameof(LeaseKeeper) + nameof(granted), ServiceLifecycleStage.Active, granted.Task.WaitAsync);
    }

    /// <summary>Ends the lease for good.</summary>
    public void Surrender()
    {
        lock (gate)
        {
            ended.Cancel();
            lease.HoldUntil(0);
        }
    }

    public void Dispose() => Surrender();

    private Task Start(CancellationToken cancellation)
    {
        renewing = Task.Run(() => Repeat(Renew), CancellationToken.None);
        _ = Task.Run(() => Repeat(AskWitnesses), CancellationToken.None);
        return Task.CompletedTask;
    }

    private async Task Stop(CancellationToken cancellation)
    {
        Surrender();
        await renewing.WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await table.GiveBack().WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task Repeat(Func<TimeSpan, Task> prove)
    {
        using var timer = new PeriodicTimer(LeaseRules.RenewEvery);
        do
        {
            await prove(Now);
        }
        while (await timer.WaitForNextTickAsync(ended.Token));
    }

    private async Task Renew(TimeSpan asked)
    {
        try
        {
            Apply(asked, await table.Renew());
            DatabaseAnswers = true;
        }
        catch (Exception exception)
        {
            DatabaseAnswers = false;
            Report(lease.IsHeld ? "answers from memory only, because the database does not answer" : "does not answer, because it has lost the database", exception.Message);
        }
    }

    private void Apply(TimeSpan asked, SiloRow[] found)
    {
        var status = found.FirstOrDefault(member => member.Address.Equals(self.SiloAddress))?.Status;
        if (status is null or SiloStatus.Dead)
        {
            Extend(() => renewed = null);
            return;
        }

        var doubtful = found.Where(member => !silent.Contains(member.Address) && LeaseRules.MayStillAnswer(member, found)).ToArray();
        Extend(() => (members, renewed) = (found, doubtful is [] ? asked : null));
        Report(doubtful is [] ? null : "waits, for half a minute at most, until an earlier silo has surely stopped answering", doubtful.FirstOrDefault()?.Address.ToString());
        recorded.TrySetResult();

        // Until this silo is active, it has not shown that the silos which the table calls alive are on its side.
        if (status == SiloStatus.Active)
        {
            silent.UnionWith(found.Except(doubtful).Where(member => member.IsDead).Select(member => member.Address));
            if (doubtful is [])
            {
                granted.TrySetResult();
            }
        }
    }

    private async Task AskWitnesses(TimeSpan asked)
    {
        var asking = renewed is null ? Task.FromResult(false) : witnesses.AllVouch(members).WaitAsync(LeaseRules.Term);
        await ((Task)asking).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (asking is { IsCompletedSuccessfully: true, Result: true })
        {
            Extend(() => witnessed = asked);
        }
    }

    private void Extend(Action record)
    {
        lock (gate)
        {
            record();
            if (renewed is { } proven && !ended.IsCancellationRequested)
            {
                lease.HoldUntil(origin + (long)(LeaseRules.End(proven, witnessed).TotalSeconds * Stopwatch.Frequency));
            }
            else
            {
                lease.HoldUntil(0);
            }
        }
    }

    private void Report(string? trouble, string? detail)
    {
        if (trouble != reported && !ended.IsCancellationRequested)
        {
            LogState(trouble is null ? LogLevel.Information : LogLevel.Warning, trouble ?? "is in full service", detail ?? "its lease is renewed");
            reported = trouble;
        }
    }

    [LoggerMessage("This silo {State}: {Detail}")]
    private partial void LogState(LogLevel level, string state, string detail);
}

namespace Workspaces.Silo;

/// <summary>Tells calls that are under way that a silo has gone, and may have taken their messages with it.</summary>
internal sealed class SiloLosses : IClusterConnectionStatusObserver, IDisposable
{
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(1);

    private CancellationTokenSource next = new();

    /// <summary>Is cancelled at the next loss.</summary>
    public CancellationToken Next => Volatile.Read(ref next).Token;

    /// <summary>Signals now and twice more, for calls that are still sent that way before every node has heard.</summary>
    public void Report() => Task.Run(async () =>
    {
        for (var signal = 0; signal < 3; signal++)
        {
            await Interlocked.Exchange(ref next, new()).CancelAsync();
            await Task.Delay(Settling);
        }
    }).Ignore();

    public void NotifyGatewayCountChanged(int currentNumberOfGateways, int previousNumberOfGateways, bool connectionRecovered)
    {
        if (currentNumberOfGateways < previousNumberOfGateways)
        {
            Report();
        }
    }

    public void NotifyClusterConnectionLost()
    {
    }

    public void Dispose() => next.Dispose();

    /// <summary>A client learns of a loss from its gateways, and a silo from membership.</summary>
    internal sealed class OnSilo(SiloLosses losses, ISiloStatusOracle statuses) : ISiloStatusListener, ILifecycleParticipant<ISiloLifecycle>
    {
        public void Participate(ISiloLifecycle lifecycle) => statuses.SubscribeToSiloStatusEvents(this);

        public void SiloStatusChangeNotification(SiloAddress updatedSilo, SiloStatus status)
        {
            if (status == SiloStatus.Dead)
            {
                losses.Report();
            }
        }
    }
}

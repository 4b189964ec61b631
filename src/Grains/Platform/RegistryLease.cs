using System.Diagnostics;

namespace Workspaces.Grains;

/// <summary>
/// This node's hold on the <see cref="Registry"/>, so that checks do not queue behind one activation. It is never
/// stale, because a change is acknowledged only after every earlier lease has run out.
/// </summary>
public sealed class RegistryLease(IGrainFactory grains, Topology topology, IServiceProvider services)
{
    public static readonly TimeSpan Length = TimeSpan.FromSeconds(1);

    private readonly Residents<string, PlatformState> residents = services.Residents<string, PlatformState>();
    private readonly Lock renewalLock = new();
    private volatile Held? held;
    private Task renewal = Task.CompletedTask;

    public ValueTask<Registry> Current()
    {
        if (residents.TryRead(GrainKeys.PlatformKey, static (state, _) => RegistryIn(state), 0, out var registry))
        {
            return new(registry);
        }

        if (held is not { } lease || lease.Age >= Length)
        {
            return Fetch();
        }

        if (lease.Age >= Length / 2)
        {
            Renewal().Ignore();
        }

        return new(lease.Registry);
    }

    internal static Registry RegistryIn(PlatformState? state) => (state ?? PlatformState.Empty).Registry;

    private async ValueTask<Registry> Fetch()
    {
        if (topology.SingleProcess)
        {
            return (await grains.Platform().Lease(null))!;
        }

        // A lease is good for a reader if it had not run out when the reader came, however long it then took to arrive.
        var came = Stopwatch.GetTimestamp();
        while (true)
        {
            await Renewal();
            if (held is { } lease && Stopwatch.GetElapsedTime(lease.AskedAt, came) < Length)
            {
                return lease.Registry;
            }
        }
    }

    private Task Renewal()
    {
        lock (renewalLock)
        {
            return renewal = renewal.IsCompleted ? Task.Run(Renew) : renewal;
        }
    }

    private async Task Renew()
    {
        var (askedAt, old) = (Stopwatch.GetTimestamp(), held?.Registry);
        held = new(await grains.Platform().Lease(old?.Version) ?? old!, askedAt);
    }

    private sealed record Held(Registry Registry, long AskedAt)
    {
        public TimeSpan Age => Stopwatch.GetElapsedTime(AskedAt);
    }
}

using System.Diagnostics;

namespace Workspaces.Grains;

/// <summary>
/// This silo's right to answer from memory. A lone silo holds it for ever. In a cluster the host keeps extending it
/// for as long as it is sure that no other silo can have taken over this one's grains.
/// </summary>
public sealed class SiloLease
{
    private long until = long.MaxValue;

    public bool IsHeld => Volatile.Read(ref until) is var end && (end == long.MaxValue || Stopwatch.GetTimestamp() < end);

    /// <param name="timestamp">On the scale of <see cref="Stopwatch.GetTimestamp"/>.</param>
    public void HoldUntil(long timestamp) => Volatile.Write(ref until, timestamp);

    public void Require()
    {
        if (!IsHeld)
        {
            throw new UnavailableException("This silo has lost touch with the cluster.");
        }
    }
}

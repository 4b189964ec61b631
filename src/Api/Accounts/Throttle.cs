namespace Workspaces.Api;

/// <summary>
/// Allows each key so many events in a window that starts with its first, on this node. The framework's limiters
/// run on a clock of their own, and give no way to ask when a window ends without spending from it.
/// </summary>
/// <param name="what">Worded to follow "too many".</param>
internal sealed class Throttle(Clock clock, int limit, TimeSpan window, string what)
{
    private readonly Dictionary<string, (DateTimeOffset End, int Count)> windows = [];
    private DateTimeOffset nextPruning;

    /// <summary>Null while the key has some allowance left.</summary>
    public Refusal? Check(string key)
    {
        lock (windows)
        {
            var now = clock.Now;
            return windows.TryGetValue(key, out var open) && now < open.End && open.Count >= limit
                ? new(RefusalKind.TooMany, "too_many_requests", $"There were too many {what}. Wait, and try again.") { RetryAfter = open.End - now }
                : null;
        }
    }

    public void Count(string key)
    {
        lock (windows)
        {
            var now = clock.Now;
            if (now >= nextPruning)
            {
                nextPruning = now + window;
                foreach (var (old, _) in windows.Where(pair => pair.Value.End <= now))
                {
                    windows.Remove(old);
                }
            }

            windows[key] = windows.TryGetValue(key, out var open) && now < open.End ? (open.End, open.Count + 1) : (now + window, 1);
        }
    }

    /// <summary>Counts the event if it is allowed.</summary>
    public Refusal? Spend(string key)
    {
        lock (windows)
        {
            var refusal = Check(key);
            if (refusal is null)
            {
                Count(key);
            }

            return refusal;
        }
    }
}

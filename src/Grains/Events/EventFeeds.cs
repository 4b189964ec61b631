namespace Workspaces.Grains;

/// <summary>This node's feeds: one for each workspace that has an open stream here, however many it has.</summary>
public sealed class EventFeeds(IGrainFactory grains)
{
    private readonly Dictionary<WorkspaceId, EventFeed> feeds = [];

    /// <param name="lastEvent">Where a new feed starts.</param>
    public EventFeed Join(WorkspaceId workspace, long lastEvent)
    {
        lock (feeds)
        {
            if (feeds.GetValueOrDefault(workspace) is not { Failed: false } feed)
            {
                feed = feeds[workspace] = new(grains.Workspace(workspace), lastEvent, new());
            }

            feed.Readers++;
            return feed;
        }
    }

    public void Leave(WorkspaceId workspace, EventFeed feed)
    {
        lock (feeds)
        {
            if (--feed.Readers > 0)
            {
                return;
            }

            if (feeds.GetValueOrDefault(workspace) == feed)
            {
                feeds.Remove(workspace);
            }
        }

        feed.Stop();
    }
}

/// <summary>
/// Follows one workspace with one waiting call, and keeps its latest events. Readers hold only their own position, so
/// nothing is queued for a slow one.
/// </summary>
public sealed class EventFeed
{
    private const int Kept = 1_000;

    private readonly IWorkspaceGrain workspace;
    private readonly CancellationTokenSource stopping;
    private volatile Window window;

    internal EventFeed(IWorkspaceGrain workspace, long lastEvent, CancellationTokenSource stopping)
    {
        (this.workspace, this.stopping, window) = (workspace, stopping, new(lastEvent, []));

        // The feed outlives the request that starts it, and must not carry that request's trace.
        using (ExecutionContext.SuppressFlow())
        {
            Task.Run(Follow).Ignore();
        }
    }

    internal int Readers { get; set; }

    internal bool Failed => window.Replaced.Task.IsFaulted;

    /// <summary>The events that follow <paramref name="sequence"/>, once there are any. It throws when the workspace cannot be reached.</summary>
    public async Task<AuditEntry[]> After(long sequence, CancellationToken cancellation)
    {
        var current = window;
        for (; current.Last <= sequence; current = window)
        {
            await current.Replaced.Task.WaitAsync(cancellation);
        }

        var behind = current.Last - sequence;
        return behind <= current.Events.Length ? current.Events[^(int)behind..] : await workspace.EventsAfter(sequence, cancellation);
    }

    /// <summary>Ends the waiting call too, which would otherwise hold up a silo that is stopping.</summary>
    internal void Stop() => stopping.Cancel();

    private async Task Follow()
    {
        try
        {
            while (!stopping.IsCancellationRequested)
            {
                var old = window;
                if (await workspace.EventsAfter(old.Last, stopping.Token) is [.., var last] events)
                {
                    window = new(last.Sequence, [.. old.Events.Concat(events).TakeLast(Kept)]);
                    old.Replaced.SetResult();
                }
            }
        }
        catch (Exception failure)
        {
            window.Replaced.SetException(failure);
            window.Replaced.Task.Ignore();
        }
    }

    private sealed record Window(long Last, AuditEntry[] Events)
    {
        public TaskCompletionSource Replaced { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}

using System.Globalization;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.Options;

namespace Workspaces.Api;

/// <summary>Serves event streams. Whatever ends one, its reader can resume from the last id if they still have access.</summary>
internal sealed partial class EventStreams(
    EventFeeds feeds, Callers callers, Standings standings, Clock clock, IOptions<JsonOptions> json, IHostApplicationLifetime lifetime, ILogger<EventStreams> logger)
{
    public const string ResumeHeader = "Last-Event-ID";

    /// <summary>A sign-out, a suspension or a revoked key is no event of the workspace, so a quiet stream has to look.</summary>
    private static readonly TimeSpan RecheckEvery = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan HeartbeatEvery = TimeSpan.FromSeconds(10);

    /// <summary>Returns when the stream has ended. A refusal before it starts is thrown.</summary>
    /// <param name="lastEventId">Null to start from now.</param>
    public async Task Serve(HttpResponse response, Call call, WorkspaceId workspace, string? lastEventId)
    {
        var last = await call.Read(workspace, new ReadLastEvent());
        var resumed = Validated(fields => Position(fields, lastEventId, last));
        var horizon = EventRules.Horizon((await Admit(call.Caller, workspace)).OrRefuse());
        var position = Math.Max(resumed ?? last, horizon);

        using var ended = CancellationTokenSource.CreateLinkedTokenSource(response.HttpContext.RequestAborted, lifetime.ApplicationStopping);
        using var ticks = new PeriodicTimer(RecheckEvery, clock.Time);
        using var stopTicking = ended.Token.Register(ticks.Dispose);
        var writer = new EventWriter(response, json.Value.SerializerOptions, clock.Time, ended.Token);
        var feed = feeds.Join(workspace, last);
        try
        {
            await writer.Open(resumed is null ? position : null);
            var (next, tick) = (feed.After(position, ended.Token), ticks.WaitForNextTickAsync().AsTask());
            while (true)
            {
                var events = await Task.WhenAny(next, tick) == next ? await next : null;

                // Asked after the events were read, so none of them is later than a change that took access away.
                // A horizon that has moved means that the reader was removed and added again.
                var (reader, refusal) = await Admit(call.Caller, workspace);
                if (ended.IsCancellationRequested || refusal is not null || EventRules.Horizon(reader) > horizon)
                {
                    return;
                }

                if (events is null)
                {
                    tick = ticks.WaitForNextTickAsync().AsTask();
                }
                else
                {
                    await Deliver(writer, reader, events);
                    next = feed.After(position = events is [.., var newest] ? newest.Sequence : position, ended.Token);
                }

                if (writer.Silence >= HeartbeatEvery)
                {
                    await writer.Heartbeat();
                }
            }
        }
        catch (Exception exception) when (UnavailableException.IsOutage(exception))
        {
            LogEnded(workspace, exception.Message);
        }
        finally
        {
            feeds.Leave(workspace, feed);
            await ended.CancelAsync();
        }
    }

    private static async Task Deliver(EventWriter writer, Authority reader, AuditEntry[] events)
    {
        var withActor = EventRules.ShowsActor(reader);
        foreach (var entry in events.Where(entry => EventRules.Shows(reader, entry)))
        {
            await writer.Write(entry, withActor);
        }
    }

    private static long? Position(Fields fields, string? lastEventId, long last)
    {
        if (string.IsNullOrEmpty(lastEventId))
        {
            return null;
        }

        if (!long.TryParse(lastEventId, NumberStyles.None, CultureInfo.InvariantCulture, out var position) || position > last)
        {
            fields.Add(ResumeHeader, "It must be the id of an event of this workspace. Leave it out to start from now.");
        }

        return position;
    }

    /// <summary>The reader as they stand now, from memory.</summary>
    private async ValueTask<Result<Authority>> Admit(Caller opener, WorkspaceId workspace)
    {
        var (caller, refusal) = await callers.Refresh(opener);
        if (refusal is not null)
        {
            return refusal;
        }

        var reader = await standings.AuthorityOf(caller, workspace.Value);
        return reader.Require(Permissions.WorkspaceRead, changes: false) ?? new Result<Authority>(reader);
    }

    [LoggerMessage(LogLevel.Debug, "An event stream of {Workspace} ended: {Reason}")]
    private partial void LogEnded(WorkspaceId workspace, string reason);
}

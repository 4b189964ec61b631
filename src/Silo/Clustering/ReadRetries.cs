using System.Diagnostics;
using Orleans.CodeGeneration;
using Orleans.Runtime.Messaging;

namespace Workspaces.Silo;

/// <summary>Repeats a read whose silo went away under it. A change is never repeated: it may have been made.</summary>
internal sealed class ReadRetries : IOutgoingGrainCallFilter
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    public Task Invoke(IOutgoingGrainCallContext context) =>
        context.Request is IRequest request && request.Options.HasFlag(InvokeMethodOptions.ReadOnly) ? Repeat(context) : context.Invoke();

    private static async Task Repeat(IOutgoingGrainCallContext context)
    {
        var started = Stopwatch.GetTimestamp();
        for (var pause = 10; ; pause = Math.Min(pause * 2, 200))
        {
            try
            {
                await context.Invoke();
                return;
            }
            catch (Exception exception) when (SiloWentAway(exception) && Stopwatch.GetElapsedTime(started) < Patience)
            {
                await Task.Delay(pause);
            }
        }
    }

    private static bool SiloWentAway(Exception exception) =>
        exception is SiloUnavailableException or OrleansMessageRejectionException or ConnectionFailedException or OperationCanceledException;
}

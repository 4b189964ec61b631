using System.Diagnostics;
using System.Runtime.CompilerServices;
using Orleans.CodeGeneration;
using Orleans.Runtime.Messaging;
using Orleans.Serialization;

namespace Workspaces.Silo;

/// <summary>
/// Sees a call through the loss of a silo. Orleans fails some such calls at once, and leaves others unanswered for half
/// a minute. A read is sent again in both cases. A change never is, because it may have been made: it is given up.
/// </summary>
internal sealed class InterruptedCalls(SiloLosses losses, DeepCopier copier, IServiceProvider services) : IOutgoingGrainCallFilter
{
    private static readonly TimeSpan RepeatReadsFor = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan AwaitChangesFor = TimeSpan.FromSeconds(5);

    /// <summary>The repeats pass through this filter too, and must not be repeated in their turn.</summary>
    private readonly ConditionalWeakTable<IRequest, object?> repeats = [];

    public Task Invoke(IOutgoingGrainCallContext context) =>
        context.Request is not IRequest request || context.TargetId.IsSystemTarget() || repeats.TryGetValue(request, out _) ? context.Invoke()
        : request.Options.HasFlag(InvokeMethodOptions.ReadOnly) ? Read(context, request)
        : Change(context);

    private async Task Change(IOutgoingGrainCallContext context)
    {
        var loss = losses.Next;
        var call = context.Invoke();
        if (!await Ends(call.WaitAsync(loss), call) && !await Ends(call.WaitAsync(AwaitChangesFor), call))
        {
            throw new UnavailableException("A silo went away during the call, and it is not known whether the change was stored.");
        }

        await call;
    }

    private async Task Read(IOutgoingGrainCallContext context, IRequest request)
    {
        // A grain in this process wipes the arguments of a request that it has served.
        var (spare, loss, pause) = (copier.Copy(request)!, losses.Next, 10);
        var call = context.Invoke();
        long? firstFailure = null;
        while (true)
        {
            if (await Ends(call.WaitAsync(loss), call))
            {
                if (!SiloWentAway(call) || Stopwatch.GetElapsedTime(firstFailure ??= Stopwatch.GetTimestamp()) > RepeatReadsFor)
                {
                    await call;
                    return;
                }

                await Task.Delay(pause = Math.Min(pause * 2, 200));
            }

            loss = losses.Next;
            call = Repeat(context, copier.Copy(spare)!);
        }
    }

    private async Task Repeat(IOutgoingGrainCallContext context, IRequest request)
    {
        repeats.Add(request, null);
        context.Result = await services.GetRequiredService<IGrainReferenceRuntime>().InvokeMethodAsync<object>((GrainReference)context.Grain, request, request.Options);
    }

    private static async ValueTask<bool> Ends(Task waiting, Task call)
    {
        await waiting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        if (!call.IsCompleted)
        {
            call.Ignore();
        }

        return call.IsCompleted;
    }

    private static bool SiloWentAway(Task call) =>
        call.IsCanceled || call.Exception?.InnerException is SiloUnavailableException or OrleansMessageRejectionException or ConnectionFailedException;
}

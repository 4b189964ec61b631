using Orleans.Transactions;
using Orleans.Transactions.Abstractions;

namespace Workspaces.Grains;

/// <summary>An activation's <see cref="ObservedStorage{T}"/>, as the silo's services find it without knowing its type.</summary>
internal interface IStorageObserver
{
    object Wrap(object storage);

    /// <summary>Makes sure that no write begun before the last load can still land, by moving the row's ETag on.</summary>
    Task Fence();
}

/// <summary>Gives each transactional state Orleans' own storage, wrapped in its activation's observer.</summary>
internal sealed class ObservedStorageFactory(IGrainContextAccessor contexts) : INamedTransactionalStateStorageFactory
{
    private readonly NamedTransactionalStateStorageFactory stock = new(contexts);

    public ITransactionalStateStorage<TState> Create<TState>(string? storageName, string stateName)
        where TState : class, new() =>
        (ITransactionalStateStorage<TState>)contexts.GrainContext.GetComponent<IStorageObserver>()!.Wrap(stock.Create<TState>(storageName, stateName));
}

/// <summary>
/// A participant that has heard nothing pings its transaction's manager, which answers "aborted" if its row holds no
/// commit. A commit that timed out, or that a paused silo sent, could land after that answer and leave the
/// transaction half done. So the row is fenced before the manager may answer.
/// </summary>
internal sealed class FenceBeforePresumedAbort : IIncomingGrainCallFilter
{
    public Task Invoke(IIncomingGrainCallContext context) =>
        context.Request.GetInterfaceType() == typeof(ITransactionManagerExtension) && context.MethodName == nameof(ITransactionManagerExtension.Ping)
            ? FenceAndInvoke(context)
            : context.Invoke();

    private static async Task FenceAndInvoke(IIncomingGrainCallContext context)
    {
        await context.TargetContext.GetComponent<IStorageObserver>()!.Fence();
        await context.Invoke();
    }
}

using Microsoft.Extensions.DependencyInjection;
using Orleans.Transactions;
using Orleans.Transactions.Abstractions;

namespace Workspaces.Grains;

/// <summary>A grain's <see cref="Participant{T}"/>, as the silo's services see it without knowing the type of its state.</summary>
internal interface IParticipant
{
    /// <summary>Its <see cref="ObservedStorage{T}"/>.</summary>
    object Storage { get; }

    /// <summary>Asking for this starts it.</summary>
    Task Started { get; }

    /// <inheritdoc cref="ObservedStorage{T}.Fence"/>
    Task Fence();
}

internal interface IParticipating
{
    IParticipant Participant { get; }
}

/// <summary>Hands Orleans the storage through which the grain has already loaded its state.</summary>
internal sealed class ObservedStorageFactory(IGrainContextAccessor contexts) : INamedTransactionalStateStorageFactory
{
    public ITransactionalStateStorage<TState> Create<TState>(string? storageName, string stateName)
        where TState : class, new() => (ITransactionalStateStorage<TState>)((IParticipating)contexts.GrainContext.GrainInstance!).Participant.Storage;
}

/// <summary>Makes a grain ready for a message of the commit protocol, which may be about a transaction of an earlier activation.</summary>
internal sealed class CommitProtocolFilter : IIncomingGrainCallFilter
{
    public Task Invoke(IIncomingGrainCallContext context) =>
        context.Request.GetInterfaceType() is var called && (called == typeof(ITransactionManagerExtension) || called == typeof(ITransactionalResourceExtension))
            ? Prepare(context)
            : context.Invoke();

    private static async Task Prepare(IIncomingGrainCallContext context)
    {
        var participant = ((IParticipating)context.TargetContext.GrainInstance!).Participant;
        if (!participant.Started.IsCompletedSuccessfully)
        {
            // The message was routed to an extension that was made before there was a participant for it to find.
            await participant.Started;
            context.Request.SetTarget(context.TargetContext);
        }

        // A participant that has heard nothing pings the manager, which answers "aborted" if its row holds no commit. A
        // commit that timed out, or that a paused silo sent, could land after that and leave the transaction half done.
        if (context.MethodName == nameof(ITransactionManagerExtension.Ping))
        {
            await participant.Fence();
        }

        await context.Invoke();
    }
}

/// <summary>
/// Orleans keeps a lock for the longer of its lock time-out and the transaction's own, which it fixes at 10 s. That is
/// how long a crashed silo's transactions would block changes on the others, so a cluster shortens it here.
/// </summary>
internal sealed class ShortTransactions(ITransactionAgent stock) : ITransactionAgent
{
    public static readonly TimeSpan Timeout = TimeSpan.FromSeconds(3);

    public static void AddTo(IServiceCollection services)
    {
        var type = services.Last(service => service.ServiceType == typeof(ITransactionAgent)).ImplementationType!;
        services.AddSingleton(provider => (ITransactionAgent)ActivatorUtilities.CreateInstance(provider, type) is var stock
            && provider.GetRequiredService<Topology>().SingleProcess ? stock : new ShortTransactions(stock));
    }

    public Task<TransactionInfo> StartTransaction(bool readOnly, TimeSpan timeout) => stock.StartTransaction(readOnly, Timeout);

    public Task<(TransactionalStatus Status, Exception? exception)> Resolve(TransactionInfo transactionInfo) => stock.Resolve(transactionInfo);

    public Task Abort(TransactionInfo transactionInfo) => stock.Abort(transactionInfo);
}

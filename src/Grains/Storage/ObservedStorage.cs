using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;
using Orleans.Transactions;
using Orleans.Transactions.Abstractions;

namespace Workspaces.Grains;

/// <summary>
/// Stands between Orleans' transaction machinery and its storage, and mirrors each load and store into a
/// <see cref="CommittedView{T}"/>. A read in a transaction would cost a storage write; a read of the view costs none.
/// </summary>
/// <param name="complete">Adds to a loaded state the parts of it that are stored in pages.</param>
internal sealed class ObservedStorage<T>(IGrainContext context, string stateName, CommittedView<T> view, SiloLease lease, Func<T, Task<T>> complete)
    : ITransactionalStateStorage<Envelope<T>>
    where T : class
{
    private ITransactionalStateStorage<Envelope<T>>? inner;
    private PendingTransactionState<Envelope<T>>[] prepared = [];
    private Task lastInLine = Task.CompletedTask;
    private string? etag;
    private bool fenced;

    /// <summary>Orleans' own storage over the default provider.</summary>
    private ITransactionalStateStorage<Envelope<T>> Inner => inner ??=
        new NamedTransactionalStateStorageFactory(context.ActivationServices.GetRequiredService<IGrainContextAccessor>()).Create<Envelope<T>>(null, stateName);

    /// <summary>The first load, for reading only.</summary>
    /// <returns>Whether the row holds a transaction that Orleans has to finish.</returns>
    public async Task<bool> Open()
    {
        var loaded = await Load();
        inner = etag is null ? inner : null;
        return prepared.Length > 0 || loaded.Metadata.CommitRecords.Count > 0;
    }

    public Task<TransactionalStorageLoadResponse<Envelope<T>>> Load() => InTurn(giveUpOnFailure: true, async () =>
    {
        // A grain that is being created has just found no row. If one has come since, its first write will fail.
        var loaded = etag is null && view.Committed is not null ? new() : await Inner.Load();
        prepared = [.. loaded.PendingStates.Where(pending => pending.SequenceId > loaded.CommittedSequenceId)];
        foreach (var envelope in prepared.Select(pending => pending.State).Append(loaded.CommittedState).Where(envelope => envelope.Value is not null))
        {
            envelope.Value = view.Committed is { } known && known.Revision == envelope.Revision ? known.Value : await complete(envelope.Value!);
        }

        (etag, fenced) = (loaded.ETag, false);
        Publish(loaded.CommittedState);
        return loaded;
    });

    /// <param name="expectedETag">Unused: a fence moves the row's ETag on without Orleans knowing, so it is tracked here.</param>
    public Task<string> Store(
        string? expectedETag,
        TransactionalStateMetaData metadata,
        List<PendingTransactionState<Envelope<T>>>? statesToPrepare,
        long? commitUpTo,
        long? abortAfter) => InTurn(giveUpOnFailure: false, async () =>
    {
        var committed = view.Committed ?? throw new UnavailableException("The stored state must be loaded again first.");
        lease.Require();
        etag = await Inner.Store(etag, metadata, statesToPrepare, commitUpTo, abortAfter);
        lease.Require();
        fenced = true;

        var added = statesToPrepare ?? [];
        var all = prepared
            .Where(old => !(old.SequenceId > abortAfter) && added.TrueForAll(state => state.SequenceId != old.SequenceId))
            .Concat(added)
            .ToArray();
        prepared = [.. all.Where(state => !(state.SequenceId <= commitUpTo))];
        Publish(Array.Find(all, state => state.SequenceId == commitUpTo)?.State ?? committed);
        return etag;
    });

    /// <summary>Makes sure that no write begun before the last load can still land, by moving the row's ETag on.</summary>
    public Task Fence() => InTurn(giveUpOnFailure: true, async () =>
    {
        if (!fenced)
        {
            var loaded = await Inner.Load();
            if (loaded.ETag != etag)
            {
                throw new InconsistentStateException("A write from before the last load has landed since.");
            }

            etag = await Inner.Store(etag, loaded.Metadata, null, null, null);
            fenced = true;
        }

        return fenced;
    });

    private void Publish(Envelope<T> committed) => view.Publish(committed, prepared is [] ? [] : Array.ConvertAll(prepared, pending => pending.State));

    /// <summary>Runs one storage operation at a time. After a failed store Orleans loads again by itself.</summary>
    /// <param name="giveUpOnFailure">Ends the activation, so that the next call starts again from storage.</param>
    private async Task<TResult> InTurn<TResult>(bool giveUpOnFailure, Func<Task<TResult>> operation)
    {
        var finished = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        (var before, lastInLine) = (lastInLine, finished.Task);
        try
        {
            await before;
            return await operation();
        }
        catch (Exception exception)
        {
            fenced = false;
            view.Forget();
            if (giveUpOnFailure)
            {
                context.Deactivate(new(DeactivationReasonCode.ApplicationError, "Its storage failed."));
            }

            // A driver's own exceptions cannot be sent to another process.
            throw exception as InconsistentStateException ?? (Exception)new UnavailableException($"Storage failed: {exception.GetBaseException().Message}");
        }
        finally
        {
            finished.SetResult();
        }
    }
}

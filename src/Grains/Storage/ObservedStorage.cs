using Orleans.Storage;
using Orleans.Transactions.Abstractions;

namespace Workspaces.Grains;

/// <summary>
/// Stands between Orleans' transaction machinery and its storage, and mirrors each load and store into a
/// <see cref="CommittedView{T}"/>. A read in a transaction would cost a storage write; a read of the view costs none.
/// </summary>
/// <param name="complete">Adds to a loaded state the parts of it that are stored in pages.</param>
/// <param name="giveUp">Ends the activation, so that the next call starts again from storage.</param>
internal sealed class ObservedStorage<T>(CommittedView<T> view, SiloLease lease, Func<T, Task<T>> complete, Action giveUp)
    : ITransactionalStateStorage<Envelope<T>>, IStorageObserver
    where T : class
{
    private ITransactionalStateStorage<Envelope<T>> inner = null!;
    private PendingTransactionState<Envelope<T>>[] prepared = [];
    private Task lastInLine = Task.CompletedTask;
    private string? etag;
    private bool fenced;

    public object Wrap(object storage)
    {
        inner = (ITransactionalStateStorage<Envelope<T>>)storage;
        return this;
    }

    public Task<TransactionalStorageLoadResponse<Envelope<T>>> Load() => InTurn(giveUpOnFailure: true, async () =>
    {
        var loaded = await inner.Load();
        prepared = [.. loaded.PendingStates.Where(pending => pending.SequenceId > loaded.CommittedSequenceId)];
        foreach (var envelope in prepared.Select(pending => pending.State).Append(loaded.CommittedState))
        {
            envelope.Value = envelope.Value is null ? null : await complete(envelope.Value);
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
        etag = await inner.Store(etag, metadata, statesToPrepare, commitUpTo, abortAfter);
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

    public Task Fence() => InTurn(giveUpOnFailure: true, async () =>
    {
        if (!fenced)
        {
            var loaded = await inner.Load();
            if (loaded.ETag != etag)
            {
                throw new InconsistentStateException("A write from before the last load has landed since.");
            }

            etag = await inner.Store(etag, loaded.Metadata, null, null, null);
            fenced = true;
        }

        return fenced;
    });

    private void Publish(Envelope<T> committed) => view.Publish(committed, [.. prepared.Select(pending => pending.State)]);

    /// <summary>Runs one storage operation at a time. After a failed store Orleans loads again by itself.</summary>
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
                giveUp();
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

using Microsoft.Extensions.DependencyInjection;
using Orleans.Transactions;
using Orleans.Transactions.Abstractions;

namespace Workspaces.Grains;

/// <summary>One grain's state: changed in Orleans transactions, read without them, and reported to the lists.</summary>
internal sealed class DurableState<T>
    where T : class
{
    private static readonly TimeSpan LockRecheck = TimeSpan.FromMilliseconds(50);

    private readonly IGrainContext context;
    private readonly string name;
    private readonly ObservedStorage<T> storage;
    private Participant<T>? participant;
    private Guid lastWriter;
    private long deliveredRevision;
    private ListUpdate? deliveredRow;

    /// <param name="name">With the grain's key, it identifies the stored row.</param>
    public DurableState(IGrainContext context, string name, Func<T, Task<T>> complete)
    {
        (this.context, this.name) = (context, name);
        View = new(Service<SiloLease>());
        storage = new(context, name, View, Service<SiloLease>(), complete);
    }

    public CommittedView<T> View { get; }

    public Participant<T> Participant => participant ??= new(context, name, storage);

    /// <summary>When a transaction last asked for the lock, on the scale of <see cref="Environment.TickCount64"/>.</summary>
    public long? LastLocked { get; private set; }

    /// <summary>The last event that this activation knows to be in the audit log.</summary>
    public long DeliveredSequence { get; private set; }

    public async Task Open()
    {
        if (await storage.Open())
        {
            await Participant.Started;
        }
    }

    public async Task Close(CancellationToken cancellationToken)
    {
        try
        {
            await (participant?.Stop(cancellationToken) ?? Task.CompletedTask);
        }
        finally
        {
            View.Retire();
        }
    }

    /// <summary>
    /// Takes the exclusive lock for the current transaction. Orleans hands the lock on as soon as its holder has
    /// prepared, so this also waits for that holder's commit: no refusal or "nothing to do" rests on a change that
    /// may yet be aborted.
    /// </summary>
    public async Task<T?> Lock()
    {
        LastLocked = Environment.TickCount64;
        var transaction = TransactionContext.GetRequiredTransactionInfo();
        transaction.UseExclusiveLock = true;
        await Participant.Started;
        while (true)
        {
            // This throws once the lock is broken, by a time-out or by the holder's abort.
            var (value, revision) = await Participant.State.PerformRead(envelope => (envelope.Value, envelope.Revision));
            var changed = View.NextChange;
            if (revision == View.Committed?.Revision || transaction.TransactionId == lastWriter)
            {
                Service<SiloLease>().Require();
                return value;
            }

            await Task.WhenAny(changed, Task.Delay(LockRecheck));
        }
    }

    /// <summary>Replaces the locked state. The events are stored with it, and kept until they are delivered.</summary>
    public Task Write(T value, AuditActor? actor = null, IReadOnlyList<AuditEvent>? events = null, WorkspaceId? workspaceId = null)
    {
        lastWriter = TransactionContext.GetRequiredTransactionInfo().TransactionId;
        var now = Service<Clock>().Now;
        return Participant.State.PerformUpdate(envelope =>
        {
            envelope.Value = value;
            envelope.Revision++;
            envelope.Outbox =
            [
                .. envelope.Outbox.Where(entry => entry.Sequence > DeliveredSequence),
                .. (events ?? []).Select(happened => happened.ToEntry(++envelope.LastSequence, now, actor ?? Caller.System.Actor, workspaceId)),
            ];
        });
    }

    /// <param name="describe">Fills in the grain's row in the lists.</param>
    public async Task Deliver(Func<T, ListUpdate, ListUpdate> describe)
    {
        var committed = await View.Settled();
        if (committed.Value is null || committed.Revision <= deliveredRevision)
        {
            return;
        }

        var row = describe(committed.Value, new ListUpdate(context.GrainId.Key.ToString(), 0, []));
        var events = committed.Outbox.RemoveAll(entry => entry.Sequence <= DeliveredSequence);
        if (events.Length > 0 || row != deliveredRow)
        {
            await Service<IListStore>().Write(row with { Revision = committed.Revision, Events = events });
        }

        if (committed.Revision > deliveredRevision)
        {
            (deliveredRevision, deliveredRow, DeliveredSequence) = (committed.Revision, row, committed.LastSequence);
        }
    }

    private TService Service<TService>()
        where TService : notnull => context.ActivationServices.GetRequiredService<TService>();
}

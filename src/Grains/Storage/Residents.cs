using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;

namespace Workspaces.Grains;

/// <summary>
/// The views of the grains that are active in this process, so that a read of one needs no message. It is the
/// grain's own memory, not a copy: an entry goes before the grain can be activated anywhere else.
/// </summary>
internal sealed class Residents<TId, T>
    where TId : notnull
    where T : class
{
    /// <summary>Orleans counts only messages as use, so a busy grain must still get one now and then.</summary>
    private const long VisitEveryMilliseconds = 30_000;

    private readonly ConcurrentDictionary<TId, CommittedView<T>> views = new();

    public void Add(TId id, CommittedView<T> view)
    {
        view.NextVisit = Environment.TickCount64 + VisitEveryMilliseconds;
        views[id] = view;
    }

    public void Remove(TId id, CommittedView<T> view) => views.TryRemove(KeyValuePair.Create(id, view));

    /// <summary>Null when the reader has to call the grain.</summary>
    public CommittedView<T>? Find(TId id)
    {
        if (!views.TryGetValue(id, out var view))
        {
            return null;
        }

        var now = Environment.TickCount64;
        if (now < view.NextVisit)
        {
            return view;
        }

        view.NextVisit = now + VisitEveryMilliseconds;
        return null;
    }

    public bool TryRead<TArgument, TAnswer>(TId id, Func<T?, TArgument, TAnswer> read, TArgument argument, out TAnswer answer)
    {
        answer = default!;
        return Find(id) is { } view && view.TryRead(read, argument, out answer);
    }
}

internal static class ResidentsLookup
{
    /// <summary>For public classes, whose constructors cannot name an internal type.</summary>
    public static Residents<TId, T> Residents<TId, T>(this IServiceProvider services)
        where TId : notnull
        where T : class => services.GetRequiredService<Residents<TId, T>>();
}

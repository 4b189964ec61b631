namespace Workspaces.Grains;

public interface IKeyed
{
    string Key { get; }
}

/// <summary>One change to a <see cref="PagedSet{T}"/>. No item means that the key was removed.</summary>
[GenerateSerializer, Immutable, Alias("paged-edit`1")]
public sealed record PagedEdit<T>(
    [property: Id(0)] long Version,
    [property: Id(1)] int Page,
    [property: Id(2)] string Key,
    [property: Id(3)] T? Item)
    where T : class, IKeyed;

/// <summary>
/// An immutable sorted set that is whole in memory, but of which a transaction stores only the recent edits.
/// <see cref="Pages{T}"/> moves committed edits into numbered pages, so a change costs the same at any size.
/// </summary>
[GenerateSerializer, Immutable, Alias("paged-set`1")]
public sealed record PagedSet<T>
    where T : class, IKeyed
{
    private const int PageSize = 256;

    private static readonly ImmutableSortedSet<Slot> NoSlots = ImmutableSortedSet<Slot>.Empty.WithComparer(
        Comparer<Slot>.Create((left, right) => string.CompareOrdinal(left.Key, right.Key)));

    /// <summary>Counts edits.</summary>
    [Id(0)] public long Version { get; private init; }

    /// <summary>The number of items on each page.</summary>
    [Id(1)] internal ImmutableArray<int> Fill { get; private init; } = [];

    /// <summary>The last edits, in order. All earlier ones are in the stored pages.</summary>
    [Id(2)] internal ImmutableArray<PagedEdit<T>> Recent { get; private init; } = [];

    public int Count => Slots.Count;

    /// <summary>In the ordinal order of their keys.</summary>
    public IEnumerable<T> Items => Slots.Select(slot => slot.Item);

    [field: NonSerialized]
    private ImmutableSortedSet<Slot> Slots { get; init; } = NoSlots;

    public T? Find(string key) => Slots.TryGetValue(Probe(key), out var slot) ? slot.Item : null;

    /// <summary>The items whose keys follow <paramref name="key"/>, or all of them.</summary>
    public IEnumerable<T> After(string? key)
    {
        var found = key is null ? -1 : Slots.IndexOf(Probe(key));
        for (var index = found < 0 ? ~found : found + 1; index < Slots.Count; index++)
        {
            yield return Slots[index].Item;
        }
    }

    public PagedSet<T> Put(T item)
    {
        if (Slots.TryGetValue(Probe(item.Key), out var old))
        {
            return Edited(Slots.Remove(old).Add(old with { Item = item }), Fill, old.Page, item.Key, item);
        }

        var page = Fill.TakeWhile(count => count >= PageSize).Count();
        var fill = page == Fill.Length ? Fill.Add(1) : Fill.SetItem(page, Fill[page] + 1);
        return Edited(Slots.Add(new(item.Key, page, item)), fill, page, item.Key, item);
    }

    public PagedSet<T> Remove(string key) => Slots.TryGetValue(Probe(key), out var old)
        ? Edited(Slots.Remove(old), Fill.SetItem(old.Page, Fill[old.Page] - 1), old.Page, key, null)
        : this;

    internal IEnumerable<PagedEdit<T>> EditsAfter(long version) => Recent.Where(edit => edit.Version > version);

    internal PagedSet<T> WithoutEditsUpTo(long version) =>
        Recent is [var first, ..] && first.Version <= version ? this with { Recent = [.. EditsAfter(version)] } : this;

    /// <summary>Fills a loaded set. A page may already hold some of the recent edits; playing them again is harmless.</summary>
    internal PagedSet<T> WithPages(IEnumerable<T[]> pages)
    {
        var slots = new Dictionary<string, Slot>(Fill.Sum());
        foreach (var (page, items) in pages.Index())
        {
            foreach (var item in items)
            {
                slots[item.Key] = new(item.Key, page, item);
            }
        }

        foreach (var edit in Recent)
        {
            slots.Remove(edit.Key);
            if (edit.Item is { } item)
            {
                slots.Add(item.Key, new(item.Key, edit.Page, item));
            }
        }

        return slots.Count == Fill.Sum()
            ? this with { Slots = NoSlots.Union(slots.Values) }
            : throw new InvalidDataException($"The stored pages hold {slots.Count} items where there should be {Fill.Sum()}.");
    }

    private static Slot Probe(string key) => new(key, 0, null!);

    private PagedSet<T> Edited(ImmutableSortedSet<Slot> slots, ImmutableArray<int> fill, int page, string key, T? item) =>
        this with { Slots = slots, Fill = fill, Version = Version + 1, Recent = Recent.Add(new(Version + 1, page, key, item)) };

    private readonly record struct Slot(string Key, int Page, T Item);
}

using Orleans.Storage;

namespace Workspaces.Grains;

/// <summary>The items of one page, with every edit to it up to a version.</summary>
[GenerateSerializer, Immutable, Alias("stored-page`1")]
internal sealed record StoredPage<T>
{
    [Id(0)] public long Version { get; init; }
    [Id(1)] public T[] Items { get; init; } = [];
}

/// <summary>
/// The stored pages of one <see cref="PagedSet{T}"/>. They are written outside transactions, from committed edits
/// only, and an edit leaves the grain's own row only after its page is stored. So a crash at any point loses nothing.
/// </summary>
internal sealed class Pages<T>(IGrainStorage storage, GrainId grainId, string name)
    where T : class, IKeyed
{
    private const int EditsWorthWriting = 32;
    private const int PagesAtOnce = 16;

    private long storedVersion;
    private bool writing;

    public async Task<PagedSet<T>> Complete(PagedSet<T> loaded, Func<T, T>? compact = null)
    {
        var pages = new List<T[]>();
        var pageCount = loaded.PagedVersion == 0 ? 0 : loaded.Fill.Length;
        foreach (var numbers in Enumerable.Range(0, pageCount).Chunk(PagesAtOnce))
        {
            pages.AddRange((await Task.WhenAll(numbers.Select(Read))).Select(page => page.State!.Items));
        }

        return loaded.WithPages(pages, compact ?? (item => item));
    }

    /// <summary>Drops the edits that the pages now hold.</summary>
    public PagedSet<T> Trim(PagedSet<T> set) => set.WithoutEditsUpTo(storedVersion);

    /// <summary>Moves edits into their pages, once there are enough of them.</summary>
    public async Task CatchUp(PagedSet<T> committed)
    {
        var edits = committed.EditsAfter(storedVersion).ToArray();
        if (writing || edits.Length < EditsWorthWriting)
        {
            return;
        }

        writing = true;
        try
        {
            foreach (var pages in edits.GroupBy(edit => edit.Slot.Page).Chunk(PagesAtOnce))
            {
                await Task.WhenAll(pages.Select(page => Write(page.Key, page)));
            }

            storedVersion = committed.Version;
        }
        finally
        {
            writing = false;
        }
    }

    private async Task Write(int number, IEnumerable<(long Version, PagedSlot<T> Slot)> edits)
    {
        var page = await Read(number);
        var missing = edits.Where(edit => edit.Version > page.State!.Version).ToArray();
        if (missing.Length == 0)
        {
            return;
        }

        var items = page.State!.Items.ToDictionary(item => item.Key, T? (item) => item);
        foreach (var edit in missing)
        {
            items[edit.Slot.Key] = edit.Slot.Item;
        }

        page.State = new() { Version = missing[^1].Version, Items = [.. items.Values.OfType<T>()] };
        await storage.WriteStateAsync(StateName(number), grainId, page);
    }

    private async Task<GrainState<StoredPage<T>>> Read(int number)
    {
        var page = new GrainState<StoredPage<T>>(new());
        await storage.ReadStateAsync(StateName(number), grainId, page);
        return page;
    }

    private string StateName(int number) => FormattableString.Invariant($"{name}/{number}");
}

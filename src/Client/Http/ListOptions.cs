namespace Workspaces.Client;

/// <summary>Narrows a list, which is read page by page as it is enumerated.</summary>
public class ListOptions
{
    /// <summary>Text to search for, without regard to case.</summary>
    public string? Search { get; init; }

    /// <summary>How many items one request fetches, from 1 to 500. The default is 200.</summary>
    public int PageSize { get; init; } = 200;

    internal virtual string Query => FormattableString.Invariant($"?limit={PageSize}{Request.Query(("q", Search))}");
}

namespace Workspaces.Api;

/// <summary>Marks a route whose answer is a stream that stays open, or that must answer however busy the node is.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class NeverShedAttribute : Attribute;

/// <summary>
/// Bounds the work that a node has in hand, so that overload is a quick 503 rather than a queue that grows until
/// memory runs out. Large bodies have a narrower lane of their own, and so cannot crowd out checks.
/// </summary>
internal sealed class LoadShedding(RequestDelegate next)
{
    private const int LargeBytes = 64 * 1024;

    private readonly Budget requests = new(2_000);
    private readonly Budget largeBodyBytes = new(32 * Limits.RequestBytes);

    public async Task InvokeAsync(HttpContext http)
    {
        // An import is the one body past the usual limit, and waits for a turn of its own before it is read.
        var (budget, cost) = http.Request.ContentLength is > LargeBytes and var length ? (largeBodyBytes, (int)Math.Min(length, Limits.RequestBytes)) : (requests, 1);
        using var share = budget.Take(http.GetEndpoint()?.Metadata.GetMetadata<NeverShedAttribute>() is null ? cost : 0);
        await (share.Granted ? next(http) : Problem.Of(Budget.Spent).WriteTo(http.Response));
    }
}

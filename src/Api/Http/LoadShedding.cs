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
    public const int MaxRequests = 2_000;
    public const int MaxLargeRequests = 32;
    public const int LargeBytes = 64 * 1024;

    private static readonly Problem Overloaded = new(
        StatusCodes.Status503ServiceUnavailable, "overloaded", "The service has too many requests in hand, and did not start on this one. Try again in a moment.");

    private readonly Lane ordinary = new(MaxRequests);
    private readonly Lane large = new(MaxLargeRequests);

    public async Task InvokeAsync(HttpContext http)
    {
        var lane = http.GetEndpoint()?.Metadata.GetMetadata<NeverShedAttribute>() is not null ? null : http.Request.ContentLength > LargeBytes ? large : ordinary;
        try
        {
            await (lane?.Enter() == false ? Overloaded.WriteTo(http.Response) : next(http));
        }
        finally
        {
            lane?.Leave();
        }
    }

    private sealed class Lane(int width)
    {
        private int inHand;

        public bool Enter() => Interlocked.Increment(ref inHand) <= width;

        public void Leave() => Interlocked.Decrement(ref inHand);
    }
}

namespace Workspaces.Grains;

/// <summary>The sweeper's way to a grain. One that is loaded only to be tended leaves again, so that a sweep does not fill memory.</summary>
public static class Sweeping
{
    private const string Marker = "workspaces.sweeping";

    /// <summary>While a grain is being activated: whether that is the sweeper's doing.</summary>
    internal static bool IsUnderWay => RequestContext.Get(Marker) is true;

    public static async Task Tend(IGrainFactory grains, string key)
    {
        RequestContext.Set(Marker, true);
        await grains.Tended(key).Tend();
    }
}

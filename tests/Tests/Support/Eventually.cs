using System.Diagnostics;

namespace Workspaces.Tests;

/// <summary>Waits for something that happens in the background and raises no event.</summary>
public static class Eventually
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public static async Task<T> Get<T>(Func<Task<T>> look, Func<T, bool> done)
    {
        var watch = Stopwatch.StartNew();
        while (true)
        {
            var seen = await look();
            if (done(seen))
            {
                return seen;
            }

            Assert.True(watch.Elapsed < Patience, $"Still {seen} after {Patience}.");
            await Task.Delay(25);
        }
    }

    public static Task True(Func<Task<bool>> condition) => Get(condition, holds => holds);
}

using System.Diagnostics;

namespace Workspaces.Tests;

/// <summary>Waits for what another process does in its own time.</summary>
public static class Patience
{
    /// <summary>Only a guard against waiting for ever, so it is long enough for a busy machine.</summary>
    public static TimeSpan Longest { get; } = TimeSpan.FromSeconds(90);

    public static async Task Until(string what, Func<Task<bool>> holds)
    {
        var waited = Stopwatch.StartNew();
        while (!await holds())
        {
            if (waited.Elapsed > Longest)
            {
                throw new TimeoutException($"Gave up waiting until {what}.");
            }

            await Task.Delay(100);
        }
    }

    public static Task Until(string what, Func<bool> holds) => Until(what, () => Task.FromResult(holds()));
}

using System.Collections.Concurrent;
using System.Diagnostics;

namespace Workspaces.Tests;

/// <summary>The real Api or Silo program on a loopback port, which it keeps across restarts. It does not depend on xunit.</summary>
/// <param name="program">Api or Silo.</param>
public sealed class NodeProcess(string program, params string[] settings) : IAsyncDisposable
{
    private static readonly HttpClient Http = new() { Timeout = TimeSpan.FromSeconds(10) };

    private readonly ConcurrentQueue<string> log = [];
    private Process? process;

    public Uri Url { get; } = new($"http://127.0.0.1:{Ports.Free()}");

    public bool IsRunning => process is { HasExited: false };

    public IEnumerable<string> Log => log;

    /// <summary>Starts it unless it runs, and waits until it is ready.</summary>
    public async Task Start()
    {
        if (!IsRunning)
        {
            Launch();
        }

        await Patience.Until($"{program} is ready", async () =>
            IsRunning ? await Readiness() == "Healthy" : throw new InvalidOperationException($"{program} exited:\n{string.Join('\n', log.TakeLast(30))}"));
    }

    public void Launch()
    {
        process?.Dispose();
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, $"Workspaces.{program}.dll"), $"--urls={Url}", .. settings])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = AppContext.BaseDirectory,
        };
        process = Process.Start(start)!;
        process.OutputDataReceived += Record;
        process.ErrorDataReceived += Record;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    /// <returns>Healthy, Degraded or Unhealthy, or null when it does not answer.</returns>
    public async Task<string?> Readiness()
    {
        try
        {
            using var response = await Http.GetAsync(new Uri(Url, "/readyz"));
            return await response.Content.ReadAsStringAsync();
        }
        catch (Exception exception) when (exception is HttpRequestException or TaskCanceledException)
        {
            return null;
        }
    }

    /// <param name="name">KILL, TERM, STOP or CONT.</param>
    public async Task Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {process!.Id}"]);
        await kill.WaitForExitAsync();
    }

    public async Task<int> ExitCode()
    {
        await process!.WaitForExitAsync().WaitAsync(Patience.Longest);
        return process.ExitCode;
    }

    public async ValueTask DisposeAsync()
    {
        if (process is not null)
        {
            process.Kill();
            await process.WaitForExitAsync();
            process.Dispose();
            process = null;
        }
    }

    private void Record(object sender, DataReceivedEventArgs line)
    {
        if (line.Data is { } text)
        {
            log.Enqueue(text);
        }
    }
}

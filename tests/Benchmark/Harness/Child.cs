using System.Collections.Concurrent;
using System.Diagnostics;

namespace Workspaces.Benchmark;

/// <summary>A process that the benchmark starts, and ends when it is disposed.</summary>
internal sealed class Child : IAsyncDisposable
{
    private static readonly HttpClient Probe = new(new SocketsHttpHandler { UseProxy = false });

    private readonly ConcurrentQueue<string?> output = new();

    public Child(string program, IEnumerable<string> arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        Process = Process.Start(start)!;
        Process.OutputDataReceived += (_, line) => output.Enqueue(line.Data);
        Process.ErrorDataReceived += (_, line) => output.Enqueue(line.Data);
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
    }

    public Process Process { get; }

    public string Output => string.Join('\n', output);

    public static Child Dotnet(string assembly, IEnumerable<string> arguments, params (string Name, string Value)[] environment) =>
        new("dotnet", [Path.Combine(AppContext.BaseDirectory, $"Workspaces.{assembly}.dll"), .. arguments], environment);

    /// <summary>Waits for it to succeed, and returns what it printed.</summary>
    public async Task<string> Finished()
    {
        await Process.WaitForExitAsync();
        return Process.ExitCode == 0 ? Output : throw new InvalidOperationException($"{Process.StartInfo.FileName} failed: {Output}");
    }

    public async Task<Child> Answering(string url)
    {
        for (var watch = Stopwatch.StartNew(); !Process.HasExited && watch.Elapsed < TimeSpan.FromMinutes(2); await Task.Delay(10))
        {
            try
            {
                using var response = await Probe.GetAsync(url);
                if (response.IsSuccessStatusCode)
                {
                    return this;
                }
            }
            catch (HttpRequestException)
            {
                // It is not listening yet.
            }
        }

        await DisposeAsync();
        throw new InvalidOperationException($"{url} did not answer: {Output}");
    }

    public async ValueTask DisposeAsync()
    {
        if (!Process.HasExited)
        {
            using var signal = Process.Start("sh", ["-c", $"kill -TERM {Process.Id}"]);
            await Task.WhenAny(Process.WaitForExitAsync(), Task.Delay(TimeSpan.FromSeconds(60)));
            Process.Kill();
            await Process.WaitForExitAsync();
        }
    }
}

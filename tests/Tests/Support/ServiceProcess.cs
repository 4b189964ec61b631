using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;

namespace Workspaces.Tests;

/// <summary>The built Api as a process of its own, as a user starts it.</summary>
public sealed class ServiceProcess : IDisposable
{
    private readonly Process process;
    private readonly StringBuilder output = new();

    /// <param name="workingDirectory">Where it makes its data directory, unless told otherwise.</param>
    public ServiceProcess(string workingDirectory, params string[] arguments)
        : this(workingDirectory, _ => { }, arguments)
    {
    }

    /// <param name="adjust">Changes how it is started.</param>
    public ServiceProcess(string workingDirectory, Action<ProcessStartInfo> adjust, params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "Workspaces.Api.dll"), .. arguments])
        {
            WorkingDirectory = workingDirectory,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["ASPNETCORE_URLS"] = "http://127.0.0.1:0", ["TMPDIR"] = workingDirectory, ["DOTNET_EnableDiagnostics"] = "0" },
        };
        adjust(start);
        process = Process.Start(start)!;
        process.OutputDataReceived += Keep;
        process.ErrorDataReceived += Keep;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => process.Id;

    /// <summary>Standard output and standard error so far.</summary>
    public string Output
    {
        get
        {
            lock (output)
            {
                return output.ToString();
            }
        }
    }

    /// <summary>A client without a credential, once the service has said that it is ready.</summary>
    public async Task<ApiClient> Ready()
    {
        var address = new Uri(await Printed(@"Address: (\S+)"));
        return new(() => address);
    }

    /// <summary>The first group of the pattern, once the process has printed it.</summary>
    public async Task<string> Printed(string pattern)
    {
        await Eventually.Get(() => Task.FromResult(Output), text => Regex.IsMatch(text, pattern) || process.HasExited);
        return Regex.Match(Output, pattern) is { Success: true } match ? match.Groups[1].Value : throw new InvalidOperationException($"It stopped, saying: {Output}");
    }

    public async Task<int> Exited()
    {
        await process.WaitForExitAsync().WaitAsync(TimeSpan.FromSeconds(90));
        return process.ExitCode;
    }

    /// <summary>Asks it to stop, as Ctrl+C or a service manager would.</summary>
    public async Task<int> Stop()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        using var signal = Process.Start("sh", ["-c", $"kill -TERM {Id}"]);
        return await Exited();
    }

    /// <summary>kill -9.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private void Keep(object sender, DataReceivedEventArgs line)
    {
        lock (output)
        {
            output.AppendLine(line.Data);
        }
    }
}

using System.Diagnostics;
using System.Reflection;
using System.Text;
using System.Text.RegularExpressions;

namespace Workspaces.Tests;

/// <summary>Runs programs in one directory, as someone at a terminal would.</summary>
public sealed class Shell(string directory)
{
    /// <summary>The configuration in which these tests, and so the projects under test, were built.</summary>
    public static string Configuration { get; } = typeof(Shell).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;

    public Dictionary<string, string> Variables { get; } = new()
    {
        ["DOTNET_NOLOGO"] = "1",
        ["DOTNET_CLI_TELEMETRY_OPTOUT"] = "1",
        ["MSBUILDDISABLENODEREUSE"] = "1",
    };

    /// <summary>What it printed. It must succeed.</summary>
    public async Task<string> Run(string program, params string[] arguments)
    {
        using var running = Start(program, arguments);
        var code = await running.Exited();
        Assert.True(code == 0, $"{program} {string.Join(' ', arguments)} exited with {code}: {running.Output}");
        return running.Output;
    }

    public RunningProgram Start(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = directory, RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in Variables)
        {
            start.Environment[name] = value;
        }

        return new(Process.Start(start)!);
    }
}

public sealed class RunningProgram : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Process process;
    private readonly StringBuilder output = new();

    public RunningProgram(Process process)
    {
        this.process = process;
        process.OutputDataReceived += Keep;
        process.ErrorDataReceived += Keep;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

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

    /// <summary>The first group of the pattern, once the program has printed it.</summary>
    public async Task<string> Printed(string pattern)
    {
        for (var watch = Stopwatch.StartNew(); !Regex.IsMatch(Output, pattern); await Task.Delay(100))
        {
            Assert.False(process.HasExited || watch.Elapsed > Patience, $"It never printed {pattern}, but: {Output}");
        }

        return Regex.Match(Output, pattern).Groups[1].Value;
    }

    public async Task<int> Exited()
    {
        await process.WaitForExitAsync().WaitAsync(Patience);
        return process.ExitCode;
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit(Patience);
        process.Dispose();
    }

    private void Keep(object sender, DataReceivedEventArgs line)
    {
        lock (output)
        {
            output.Append(line.Data is null ? "" : $"{line.Data}\n");
        }
    }
}

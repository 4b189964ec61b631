using System.Diagnostics;
using System.Security.Cryptography;

namespace Workspaces.ChatJobs;

/// <summary>Runs a throwaway Workspaces service beside the sample, so that there is nothing to set up.</summary>
internal sealed class SampleService : IDisposable
{
    private readonly DirectoryInfo directory = Directory.CreateTempSubdirectory("chatjobs-");
    private Process? process;

    public string Password { get; } = RandomNumberGenerator.GetHexString(20, lowercase: true);

    public async Task<(Uri Url, string Key)> Start()
    {
        var start = new ProcessStartInfo("dotnet", [(string)AppContext.GetData("ChatJobs.Service")!, "--urls", "http://127.0.0.1:0"])
        {
            WorkingDirectory = directory.FullName,
            RedirectStandardOutput = true,
        };

        // Settings that are meant for a real service must not lead this one to its database.
        start.Environment.Keys.Where(name => name.Contains("Workspaces", StringComparison.OrdinalIgnoreCase)).ToList().ForEach(name => start.Environment.Remove(name));
        start.Environment["Workspaces__Bootstrap__Password"] = Password;
        start.Environment["DOTNET_EnableDiagnostics"] = "0";

        var address = new TaskCompletionSource<Uri>(TaskCreationOptions.RunContinuationsAsynchronously);
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => _ = line.Data?.Trim().Split(' ') switch
        {
            ["Address:", var printed] => address.TrySetResult(new(printed)),
            null => address.TrySetException(new InvalidOperationException("The Workspaces service stopped before it was ready.")),
            _ => false,
        };
        process.BeginOutputReadLine();

        var url = await address.Task;
        var client = new WorkspacesClient(new() { Url = url });
        var admin = client.WithToken((await client.Account.SignInAsync("admin", Password)).Token);
        return (url, (await admin.ServiceKeys.CreateAsync(new() { Name = "ChatJobs", Scopes = ["check", "provision", "delegate"] })).Token);
    }

    public void Dispose()
    {
        process?.Kill();
        process?.WaitForExit();
        process?.Dispose();
        directory.Delete(recursive: true);
    }
}

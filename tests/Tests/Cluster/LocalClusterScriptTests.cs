using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Workspaces.Tests;

[Collection(typeof(ClusterRuns))]
public sealed class LocalClusterScriptTests
{
    [Fact]
    public async Task The_script_starts_a_working_cluster_and_leaves_nothing_behind()
    {
        SharedPostgres.Require();
        Machine.Need("openssl");
        Machine.Need("curl");

        // Above the ports that other tests are given.
        var port = 30_100 + (10 * Random.Shared.Next(200));
        using var script = Process.Start(new ProcessStartInfo(Machine.Need("bash"), [Path.Combine(Machine.Root, "deploy", "local-cluster.sh")])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["PORT"] = $"{port}", ["PROGRAMS"] = AppContext.BaseDirectory, ["Workspaces__Bootstrap__Password"] = NodeClient.Password },
        })!;
        var printed = "";
        try
        {
            while (!printed.Contains("Ctrl+C", StringComparison.Ordinal))
            {
                printed += await script.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException(await script.StandardError.ReadToEndAsync());
            }

            var admin = await NodeClient.SignIn(new Uri($"http://127.0.0.1:{port + 1}"));
            var tenant = (await admin.CreateTenants(1))[0];
            Assert.True(await (admin with { Url = new($"http://127.0.0.1:{port + 2}") }).Check(tenant.Bob, tenant.Id));
        }
        finally
        {
            using var signal = Process.Start("sh", ["-c", $"kill -TERM {script.Id}"]);
            await script.WaitForExitAsync().WaitAsync(Patience.Longest);
        }

        Assert.Equal(0, script.ExitCode);
        Assert.False(Directory.Exists(Assert.Single(Regex.Matches(printed, @"logs are in (\S+)\.")).Groups[1].Value));
    }
}

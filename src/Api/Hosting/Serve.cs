using Microsoft.AspNetCore.Connections;

namespace Workspaces.Api;

/// <summary>The default command: runs the service until it is stopped.</summary>
internal static class Serve
{
    public static async Task<int> Run(string[] args, bool demo)
    {
        try
        {
            RequireSettings(args);
            using var sample = demo ? new Demo() : null;
            var builder = Service.CreateBuilder(args);
            sample?.Configure(builder);
            await using var app = builder.AddService().Build().UseService();
            await app.StartAsync();
            if (demo)
            {
                await Demo.Show(app.Services);
            }

            await app.WaitForShutdownAsync();
            return 0;
        }
        catch (SettingsException wrong)
        {
            await Console.Error.WriteLineAsync(wrong.Message);
            return 1;
        }
        catch (IOException taken) when (taken.InnerException is AddressInUseException)
        {
            await Console.Error.WriteLineAsync($"{taken.Message} Choose another address, such as --urls http://localhost:5001.");
            return 1;
        }
    }

    /// <summary>Configuration passes over words that it cannot read, which would turn a mistyped command into a start.</summary>
    private static void RequireSettings(string[] args)
    {
        for (var index = 0; index < args.Length; index++)
        {
            if (!args[index].Contains('=') && (!args[index].StartsWith("--", StringComparison.Ordinal) || ++index == args.Length))
            {
                throw new SettingsException($"'{args[Math.Min(index, args.Length - 1)]}' is neither a command nor a setting with a value. See --help.");
            }
        }
    }
}

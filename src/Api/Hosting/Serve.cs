using Microsoft.AspNetCore.Connections;

namespace Workspaces.Api;

/// <summary>The default command: runs the service until it is stopped.</summary>
internal static class Serve
{
    public static async Task Run(string[] settings, bool demo)
    {
        using var sample = demo ? new Demo() : null;
        var builder = Service.CreateBuilder(settings);
        sample?.Configure(builder);
        await using var app = builder.AddService().Build().UseService();
        try
        {
            await app.StartAsync();
        }
        catch (IOException taken) when (taken.InnerException is AddressInUseException)
        {
            throw new SettingsException($"{taken.Message} Choose another address, such as --urls http://localhost:5001.", taken);
        }

        if (demo)
        {
            await Demo.Show(app.Services);
        }

        await app.WaitForShutdownAsync();
    }
}

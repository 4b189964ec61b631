namespace Workspaces.Silo;

internal static class SiloProgram
{
    public static async Task Main(string[] args)
    {
        var builder = Host.CreateApplicationBuilder(args);
        builder.AddNode();
        await builder.Build().RunAsync();
    }
}

namespace Workspaces.Silo;

/// <summary>Migrates before any other part of the host starts.</summary>
internal sealed partial class MigrationService(Database database, ILogger<MigrationService> logger) : IHostedLifecycleService
{
    private bool done;

    public async Task Run()
    {
        if (!done && await Migrator.Migrate(database) < Migrator.Latest)
        {
            LogMigrated(database.Description, Migrator.Latest);
        }

        done = true;
    }

    public Task StartingAsync(CancellationToken cancellationToken) => Run();

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    [LoggerMessage(LogLevel.Information, "Migrated {Database} to format {Version}.")]
    private partial void LogMigrated(string database, int version);
}

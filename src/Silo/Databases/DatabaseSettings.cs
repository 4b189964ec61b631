namespace Workspaces.Silo;

/// <summary>Which database to use.</summary>
/// <param name="Server">Null for SQLite.</param>
internal sealed record DatabaseSettings(string Directory, ServerSettings? Server)
{
    public string SqliteFile => Path.Combine(Directory, SqliteDatabase.FileName);

    public static DatabaseSettings Read(SettingsReader settings)
    {
        var directory = settings.Text("DataDirectory") ?? "data";
        if (directory.Contains('\0'))
        {
            throw settings.Wrong("DataDirectory", "a path");
        }

        ServerDialect? dialect = settings.Choice("Database:Provider", "sqlite", "postgres", "sqlserver") switch
        {
            "postgres" => PostgresDialect.Instance,
            "sqlserver" => SqlServerDialect.Instance,
            _ => null,
        };

        // No message repeats the connection string, which can hold a password.
        return new(Path.GetFullPath(directory), (dialect, settings.Text("Database:ConnectionString")) switch
        {
            (null, null) => null,
            (null, _) => throw new SettingsException(
                "The setting Workspaces:Database:ConnectionString is for a database server. Set Workspaces:Database:Provider to postgres or sqlserver, or remove it: SQLite lives in Workspaces:DataDirectory."),
            (_, null) => throw new SettingsException($"The setting Workspaces:Database:ConnectionString is missing. The provider {dialect.Name} needs it."),
            (_, var connectionString) => ServerSettings.Checked(dialect, connectionString),
        });
    }

    public Database Open() => Server?.Open(Pool.Storage) ?? (Database)new SqliteDatabase(SqliteFile);
}

internal sealed class ServerSettings(ServerDialect dialect, string connectionString)
{
    public static ServerSettings Checked(ServerDialect dialect, string connectionString)
    {
        try
        {
            dialect.Source(connectionString, Pool.Storage).Dispose();
            return new(dialect, connectionString);
        }
        catch (Exception exception) when (exception is ArgumentException or FormatException or OverflowException or KeyNotFoundException or NotSupportedException)
        {
            var server = dialect is PostgresDialect ? "Host=db;Database=workspaces;Username=workspaces" : "Server=db;Database=workspaces;User ID=workspaces";
            throw new SettingsException(
                $"The setting Workspaces:Database:ConnectionString cannot be read. It must be keywords and values that the {dialect.Name} driver knows, such as {server};Password=secret.");
        }
    }

    public ServerDatabase Open(Pool pool) => new(dialect, connectionString, pool);
}

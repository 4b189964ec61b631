namespace Workspaces.Silo;

/// <summary>Makes a host into a node of a deployment.</summary>
public static class Node
{
    /// <exception cref="SettingsException">A setting is wrong, or the data directory is in use.</exception>
    public static IHostApplicationBuilder AddNode(this IHostApplicationBuilder builder)
    {
        var path = builder.Configuration["Workspaces:DataDirectory"] ?? "data";
        var directory = DataDirectory.Lock(path);
        builder.Services.AddSingleton(_ => directory).AddDatabase(services =>
        {
            // The container disposes only what it has handed out, and in reverse order: the lock goes last.
            services.GetRequiredService<DataDirectory>();
            return new SqliteDatabase(Path.Combine(path, SqliteDatabase.FileName));
        });
        builder.Services.AddOrleans(silo => silo.UseNoNetwork().AddStorage());
        ProtectionKeys.AddTo(builder.Services);
        return builder;
    }
}

using Microsoft.AspNetCore.Builder;

namespace Workspaces.Silo;

/// <summary>Makes a host into a node: a lone silo on SQLite, or a silo or a client of a cluster.</summary>
public static class Node
{
    /// <summary>The tag of the health check that says whether this node can serve.</summary>
    public const string Ready = "ready";

    /// <exception cref="SettingsException">A setting is wrong, or the data directory is in use.</exception>
    public static IHostApplicationBuilder AddNode(this IHostApplicationBuilder builder)
    {
        var settings = new SettingsReader(builder.Configuration);
        var database = DatabaseSettings.Read(settings);
        var cluster = ClusterSettings.Read(settings);
        var otlp = Otlp.Read(settings);
        Logs.Configure(builder.Logging, settings);
        otlp?.AddTo(builder);
        builder.Services.AddSingleton(TrustedProxies.Read(settings, builder.Configuration));
        builder.Services.AddHealthChecks().AddCheck<Readiness>("cluster", tags: [Ready]);
        ProtectionKeys.AddTo(builder.Services);
        switch (database.Server, cluster.IsClient)
        {
            case (null, true):
                throw settings.Wrong("Cluster:Mode", "embedded on SQLite. A client needs a cluster, which needs Database:Provider postgres or sqlserver");
            case (null, false):
                builder.AddSilo(silo => silo.UseNoNetwork(), traced: otlp is not null);
                builder.Services.AddSingleton(new Topology(SingleProcess: true));
                builder.Services.AddLockedDatabase(database);
                break;
            case ({ } server, false):
                cluster.CheckPorts();
                builder.AddSilo(silo => silo.JoinCluster(server, cluster), traced: otlp is not null);
                builder.Services.AddDatabase(_ => database.Open());
                break;
            case ({ } server, true):
                builder.Services.AddOrleansClient(client => (otlp is null ? client : client.AddActivityPropagation()).JoinCluster(server, cluster));
                builder.Services.AddGrainAccess(builder.Configuration);
                builder.Services.AddDatabase(_ => database.Open());
                break;
        }

        return builder;
    }

    /// <summary>Comes first in the pipeline. It also migrates, so that a fault in the database is reported plainly.</summary>
    /// <exception cref="SettingsException">The database cannot be used.</exception>
    public static IApplicationBuilder UseNode(this IApplicationBuilder app)
    {
        Task.Run(app.ApplicationServices.GetRequiredService<MigrationService>().Run).GetAwaiter().GetResult();
        app.ApplicationServices.GetRequiredService<TrustedProxies>().Apply(app);
        return app;
    }

    private static void AddSilo(this IHostApplicationBuilder builder, Action<ISiloBuilder> join, bool traced) => builder.Services.AddOrleans(silo =>
    {
        silo.AddStorage().AddGrains(builder.Configuration);
        join(traced ? silo.AddActivityPropagation() : silo);
    });

    private static void AddLockedDatabase(this IServiceCollection services, DatabaseSettings database)
    {
        var directory = DataDirectory.Lock(database.Directory);
        services.AddSingleton(_ => directory).AddDatabase(provider =>
        {
            // The container disposes only what it has handed out, and in reverse order: the lock goes last.
            provider.GetRequiredService<DataDirectory>();
            return database.Open();
        });
    }
}

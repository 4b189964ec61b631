using Orleans.Configuration;

namespace Workspaces.Silo;

/// <summary>Joins a silo or a client to the cluster that a database server holds.</summary>
internal static class ClusterSetup
{
    private const string Name = "workspaces";
    private const int MissedProbes = 3;

    public static ISiloBuilder JoinCluster(this ISiloBuilder silo, ServerSettings server, ClusterSettings cluster)
    {
        silo.Services.AddShared(server);
        silo.ConfigureEndpoints(cluster.Address, cluster.SiloPort, cluster.GatewayPort)
            .UseAdoNetClustering(options => options.Configure<MembershipDatabase>(
                (clustering, membership) => (clustering.Invariant, clustering.DataSource) = (membership.Database.Dialect.Invariant, membership.Database.ForOrleans)))
            .Configure<ClusterMembershipOptions>(options =>
            {
                options.ProbeTimeout = options.MinProbeTimeout = options.MaxProbeTimeout = cluster.FailureTimeout / MissedProbes;
                options.NumMissedProbesLimit = MissedProbes;
                options.TableRefreshTimeout = TimeSpan.FromSeconds(2);
                options.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(5);
            })

            // Orleans subtracts the time that it takes to notice a failure, and holds a dead silo's grains for the rest.
            .Configure<GrainDirectoryOptions>(options => options.RangeLeaseDuration = cluster.FailureTimeout + LeaseRules.Takeover)
            .AddGrainService<WitnessService>();

#pragma warning disable ORLEANSEXP003 // The default directory allows two activations of a grain while membership changes.
        silo.AddDistributedGrainDirectory();
#pragma warning restore ORLEANSEXP003

        silo.Services
            .AddSingleton(services => new LeaseTable(services.GetRequiredService<MembershipDatabase>(), services.GetRequiredService<ILocalSiloDetails>().SiloAddress))
            .AddSingleton<Witnesses>()
            .AddSingleton<LeaseKeeper>()
            .AddSingleton<ILifecycleParticipant<ISiloLifecycle>>(services => services.GetRequiredService<LeaseKeeper>())
            .AddSingleton<ILifecycleParticipant<ISiloLifecycle>, SiloLosses.OnSilo>()
            .AddSingleton<IFatalErrorHandler, Eviction>();
        return cluster.Tls is { } tls ? silo.UseTls(tls.Configure) : silo;
    }

    public static IClientBuilder JoinCluster(this IClientBuilder client, ServerSettings server, ClusterSettings cluster)
    {
        client.Services.AddShared(server);
        client.Services.AddSingleton<IClusterConnectionStatusObserver>(services => services.GetRequiredService<SiloLosses>());
        client.UseAdoNetClustering(options => options.Configure<MembershipDatabase>(
                (clustering, membership) => (clustering.Invariant, clustering.DataSource) = (membership.Database.Dialect.Invariant, membership.Database.ForOrleans)))
            .Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = TimeSpan.FromSeconds(1))
            .UseConnectionRetryFilter<WaitForSilo>();
        return cluster.Tls is { } tls ? client.UseTls(tls.Configure) : client;
    }

    private static void AddShared(this IServiceCollection services, ServerSettings server) => services
        .AddSingleton(_ => new MembershipDatabase(server.Open(Pool.Membership)))
        .AddSingleton<SiloLosses>()
        .AddSingleton<IOutgoingGrainCallFilter, InterruptedCalls>()
        .Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = Name)
        .Configure<ConnectionOptions>(options => options.OpenConnectionTimeout = TimeSpan.FromSeconds(3));
}

/// <summary>The database, through the connections that are kept for membership.</summary>
internal sealed record MembershipDatabase(ServerDatabase Database) : IDisposable
{
    public void Dispose() => Database.Dispose();
}

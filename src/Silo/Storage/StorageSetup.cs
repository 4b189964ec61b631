using Orleans.Configuration;
using Orleans.Providers;
using Orleans.Serialization;
using Orleans.Storage;

namespace Workspaces.Silo;

public static class StorageSetup
{
    /// <summary>Storage alone, without clustering or the lock on the directory, so that test silos can share one file.</summary>
    public static ISiloBuilder AddSqliteStorage(this ISiloBuilder silo, string dataDirectory)
    {
        silo.Services.AddDatabase(_ => new SqliteDatabase(Path.Combine(dataDirectory, SqliteDatabase.FileName)));
        return silo.AddStorage();
    }

    internal static void AddDatabase(this IServiceCollection services, Func<IServiceProvider, Database> open) =>
        services.AddSingleton(open).AddSingleton<MigrationService>().AddHostedService(provider => provider.GetRequiredService<MigrationService>());

    /// <summary>Grain storage, the lists and the sweeper, over the registered <see cref="Database"/>.</summary>
    internal static ISiloBuilder AddStorage(this ISiloBuilder silo)
    {
        silo.Services.AddStores()
            .AddSingleton(services => new Sweeper(
                services.GetRequiredService<Database>(),
                services.GetRequiredService<Clock>(),
                key => Sweeping.Tend(services.GetRequiredService<IGrainFactory>(), key)))
            .AddSingleton<ILifecycleParticipant<ISiloLifecycle>, SweepSchedule>();
        return silo;
    }

    internal static IServiceCollection AddStores(this IServiceCollection services) => services
        .AddMetrics()
        .AddSingleton<StorageMetrics>()
        .AddSingleton<IListStore, ListStore>()
        .AddSingleton<SweepSignal>()
        .AddSingleton<IGrainStorage>(provider => ActivatorUtilities.CreateInstance<MeasuredStorage>(
            provider, provider.GetRequiredKeyedService<IGrainStorage>(ProviderConstants.DEFAULT_STORAGE_PROVIDER_NAME)))
        .AddAdoNetGrainStorageAsDefault(options => options.Configure<Database, Serializer>(Configure));

    private static void Configure(AdoNetGrainStorageOptions options, Database database, Serializer serializer)
    {
        options.Invariant = database.Dialect.Invariant;
        options.DataSource = database.ForOrleans;

        // The default serializer writes .NET type names into rows, so that a rename would break stored data.
        options.GrainStorageSerializer = new OrleansGrainStorageSerializer(serializer);
    }
}

namespace Workspaces.Grains;

/// <summary>Where a sign-in came from, so that people can tell their sessions apart. The user agent is the client's own word.</summary>
[GenerateSerializer, Immutable, Alias("device")]
public sealed record Device([property: Id(0)] string? Address, [property: Id(1)] string? UserAgent);

/// <param name="LastUsedAt">As stored, which is up to <see cref="Usage.Granularity"/> behind.</param>
[GenerateSerializer, Immutable, Alias("session")]
public sealed record Session(
    [property: Id(0)] string Id,
    [property: Id(1)] SecretHash Hash,
    [property: Id(2)] DateTimeOffset CreatedAt,
    [property: Id(3)] DateTimeOffset LastUsedAt)
{
    public static readonly TimeSpan IdleLifetime = TimeSpan.FromHours(24);
    public static readonly TimeSpan MaxLifetime = TimeSpan.FromDays(30);

    [NonSerialized] private Usage? usage;

    [Id(4)] public Device? Device { get; init; }

    /// <summary>Of the token in the parent-domain cookie, which is good for forward auth alone.</summary>
    [Id(5)] public SecretHash? ProxyHash { get; init; }

    /// <summary>Exact while the last use is in memory. Otherwise it errs on the late side, so no session ends early.</summary>
    public DateTimeOffset ExpiresAt => Usage.Last is { } last ? EndAfter(last) : LatestEnd;

    /// <summary>The session cannot outlast this without another write.</summary>
    internal DateTimeOffset LatestEnd => EndAfter(LastUsedAt + Usage.Granularity);

    internal Usage Usage => usage ?? Interlocked.CompareExchange(ref usage, new(LastUsedAt), null) ?? usage;

    private DateTimeOffset EndAfter(DateTimeOffset use) => use + IdleLifetime < CreatedAt + MaxLifetime ? use + IdleLifetime : CreatedAt + MaxLifetime;
}

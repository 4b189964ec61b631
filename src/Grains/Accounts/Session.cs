namespace Workspaces.Grains;

[GenerateSerializer, Immutable, Alias("session")]
public sealed record Session(
    [property: Id(0)] string Id,
    [property: Id(1)] SecretHash Hash,
    [property: Id(2)] DateTimeOffset CreatedAt,
    [property: Id(3)] DateTimeOffset LastUsedAt)
{
    public static readonly TimeSpan IdleLifetime = TimeSpan.FromHours(24);
    public static readonly TimeSpan MaxLifetime = TimeSpan.FromDays(30);

    /// <summary>Use is stored no more often than this, so that a request is not a write.</summary>
    public static readonly TimeSpan UseGranularity = TimeSpan.FromMinutes(15);

    public DateTimeOffset ExpiresAt => LastUsedAt + IdleLifetime < CreatedAt + MaxLifetime ? LastUsedAt + IdleLifetime : CreatedAt + MaxLifetime;
}

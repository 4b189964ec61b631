namespace Workspaces.Grains;

/// <summary>Which of the hosts that are bound to no workspace a user may reach.</summary>
[GenerateSerializer, Immutable, Alias("host-access")]
public sealed record HostAccess([property: Id(0)] bool AllowAll, [property: Id(1)] ImmutableArray<string> Exceptions)
{
    public static HostAccess Default { get; } = new(false, []);

    public bool Equals(HostAccess? other) => other is not null && AllowAll == other.AllowAll && Exceptions.SequenceEqual(other.Exceptions);

    public override int GetHashCode() => HashCode.Combine(AllowAll, Exceptions.Length);
}

namespace Workspaces.Grains;

/// <summary>Names of permissions. Two sets with the same names are equal.</summary>
[GenerateSerializer, Immutable, Alias("permission-set")]
public sealed record PermissionSet
{
    private PermissionSet(ImmutableArray<string> names) => Names = names;

    public static PermissionSet Empty { get; } = new([]);

    /// <summary>Distinct, and in ordinal order.</summary>
    [Id(0)] public ImmutableArray<string> Names { get; }

    public static PermissionSet Of(IEnumerable<string> names) => new([.. names.Distinct().Order(StringComparer.Ordinal)]);

    public bool Contains(string name) => Names.BinarySearch(name, StringComparer.Ordinal) >= 0;

    /// <summary>Allocates only when each set has something that the other lacks.</summary>
    public PermissionSet Union(PermissionSet other) => Covers(other) ? this : other.Covers(this) ? other : Of(Names.Concat(other.Names));

    public PermissionSet Except(PermissionSet other) => new(Names.RemoveAll(other.Contains));

    public bool Equals(PermissionSet? other) => other is not null && Names.AsSpan().SequenceEqual(other.Names.AsSpan());

    public override int GetHashCode() => Names.Length;

    private bool Covers(PermissionSet other)
    {
        foreach (var name in other.Names)
        {
            if (!Contains(name))
            {
                return false;
            }
        }

        return true;
    }
}

/// <summary>What a role, a group or a whole membership gives.</summary>
/// <param name="Role">The highest built-in role in it.</param>
/// <param name="Custom">The permissions of the custom roles in it.</param>
public readonly record struct Grant(Role? Role, PermissionSet Custom)
{
    public static Grant Nothing { get; } = new(null, PermissionSet.Empty);

    public static Grant Of(Role? role) => new(role, PermissionSet.Empty);

    public static Grant Of(PermissionSet custom) => new(null, custom);

    public static Grant Of(IEnumerable<Grant> grants) => grants.Aggregate(Nothing, (sum, grant) => sum.Plus(grant));

    public Grant Plus(Grant other) => new(Role is null || other.Role > Role ? other.Role : Role, Custom.Union(other.Custom));

    /// <param name="own">On the holder's own resource.</param>
    public bool Gives(Permission permission, bool own = false) =>
        Role >= permission.MinRole || (own && Role >= permission.OwnMinRole) || Custom.Contains(permission.Name);
}

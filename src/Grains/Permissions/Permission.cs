namespace Workspaces.Grains;

/// <summary>Each role holds all that the ones before it hold.</summary>
[GenerateSerializer, Alias("role")]
public enum Role
{
    Viewer,
    Member,
    Admin,
    Owner,
}

public enum PermissionKind
{
    /// <summary>The use of a workspace.</summary>
    Content,

    /// <summary>The running of a workspace.</summary>
    Management,

    /// <summary>The running of the service. Only superadmins hold these, and on no workspace.</summary>
    System,
}

/// <param name="MinRole">The lowest role that holds it on anyone's resource. Null for a system permission.</param>
public sealed record Permission(string Name, PermissionKind Kind, Role? MinRole)
{
    /// <summary>A lower role that suffices on one's own resource.</summary>
    public Role? OwnMinRole { get; init; }

    public bool HoldsWhenArchived { get; init; } = MinRole == Role.Viewer;

    public bool BuiltIn { get; init; } = true;
}

namespace Workspaces.Grains;

/// <summary>All that a decision needs to know about one user in one existing workspace, at one instant.</summary>
/// <param name="Role">Their effective role, or null when they are not a member.</param>
[GenerateSerializer, Immutable, Alias("standing")]
public sealed record Standing(
    [property: Id(0)] Role? Role,
    [property: Id(1)] bool Archived,
    [property: Id(2)] WorkspaceSettings Settings)
{
    /// <summary>Whether their membership gives the permission, leaving archiving aside.</summary>
    /// <param name="own">The resource is theirs.</param>
    public bool Holds(Permission permission, bool own = false) =>
        Role is { } role
        && (role >= permission.MinRole
            || (own && role >= permission.OwnMinRole)
            || (Settings.ViewersCanReadAudit && permission.Name == Permissions.AuditRead));

    /// <summary>Whether a plain viewer would hold it, which is as far as a read key goes.</summary>
    public bool ViewerHolds(Permission permission) => new Standing(Grains.Role.Viewer, Archived, Settings).Holds(permission);
}

namespace Workspaces.Grains;

/// <summary>All that a decision needs to know about one user in one existing workspace, at one instant.</summary>
/// <param name="Role">Their effective role, or null when they are not a member.</param>
[GenerateSerializer, Immutable, Alias("standing")]
public sealed record Standing(
    [property: Id(0)] Role? Role,
    [property: Id(1)] bool Archived,
    [property: Id(2)] WorkspaceSettings Settings)
{
    /// <summary>What their custom roles give, directly and through groups. Null for nothing.</summary>
    [Id(3)] public PermissionSet? Custom { get; init; }

    /// <inheritdoc cref="Member.JoinedAfterEvent"/>
    [Id(4)] public long JoinedAfterEvent { get; init; }

    /// <summary>Each role that they hold, by its nearest source. Filled only for a check that asks for an explanation.</summary>
    [Id(5)] public HeldRole[]? Held { get; init; }

    /// <summary>Whether their membership gives the permission, leaving archiving aside.</summary>
    /// <param name="own">The resource is theirs.</param>
    public bool Holds(Permission permission, bool own = false) =>
        Role is not null && (new Grant(Role, Custom ?? PermissionSet.Empty).Gives(permission, own) || SettingsGive(permission));

    /// <summary>Whether a plain viewer would hold it, which is as far as a read key goes.</summary>
    public bool ViewerHolds(Permission permission) => Grant.Of(Grains.Role.Viewer).Gives(permission) || SettingsGive(permission);

    public bool SettingsGive(Permission permission) => Settings.ViewersCanReadAudit && permission.Name == Permissions.AuditRead;
}

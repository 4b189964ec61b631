using static Workspaces.Grains.PermissionKind;

namespace Workspaces.Grains;

/// <summary>The built-in permissions, and who holds them.</summary>
public static class Permissions
{
    public const string WorkspaceRead = "workspace.read";
    public const string SettingsManage = "settings.manage";
    public const string MembersManage = "members.manage";
    public const string GroupsManage = "groups.manage";
    public const string RolesManage = "roles.manage";
    public const string AuditRead = "audit.read";
    public const string AdminsManage = "admins.manage";
    public const string WorkspaceArchive = "workspace.archive";
    public const string WorkspaceDelete = "workspace.delete";
    public const string OwnershipTransfer = "ownership.transfer";
    public const string UsersManage = "users.manage";
    public const string WorkspacesList = "workspaces.list";

    public static ImmutableArray<Permission> BuiltIn { get; } =
    [
        new(WorkspaceRead, Content, Role.Viewer),
        new("memory.search", Content, Role.Viewer),

        new("chat.send", Content, Role.Member),
        new("jobs.create", Content, Role.Member),
        new("jobs.cancel", Content, Role.Member),
        new("memory.write", Content, Role.Member),
        new("routines.manage", Content, Role.Admin) { OwnMinRole = Role.Member },

        new(SettingsManage, Management, Role.Admin),
        new(MembersManage, Management, Role.Admin),
        new(GroupsManage, Management, Role.Admin),
        new(RolesManage, Management, Role.Admin),
        new(AuditRead, Management, Role.Admin) { HoldsWhenArchived = true },

        new(AdminsManage, Management, Role.Owner),
        new(WorkspaceArchive, Management, Role.Owner) { HoldsWhenArchived = true },
        new(WorkspaceDelete, Management, Role.Owner) { HoldsWhenArchived = true },
        new(OwnershipTransfer, Management, Role.Owner) { HoldsWhenArchived = true },

        new(UsersManage, PermissionKind.System, null),
        new(WorkspacesList, PermissionKind.System, null),
    ];
}

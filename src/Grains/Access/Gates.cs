using static Workspaces.Grains.Admits;

namespace Workspaces.Grains;

/// <summary>Which credentials reach what. Inside a workspace, <see cref="Authority"/> goes on to ask for a permission.</summary>
public static class Gates
{
    /// <summary>For operations whose proof is a password or a link that the service has already seen.</summary>
    public static Gate SystemOnly { get; } = new("system", None);

    /// <summary>Signing out, and changing one's password.</summary>
    public static Gate AnySession { get; } = new("session", Admits.Session | EvenPassthrough | EvenBeforePasswordChange);

    /// <summary>Making, listing and ending one's own credentials.</summary>
    public static Gate OwnCredentials { get; } = new("session", Admits.Session);

    public static Gate OwnProfile { get; } = new("user", Readers | EvenBound | EvenPassthrough);

    public static Gate OwnHosts { get; } = new("user", Readers | EvenPassthrough);

    public static Gate UserReads { get; } = new("user", Readers);

    public static Gate UserChanges { get; } = new("user", Writers);

    public static Gate Catalogue { get; } = new("authenticated", Readers | CheckKey | ProvisionKey);

    public static Gate Checks { get; } = new("check", Readers | EvenBound | CheckKey);

    public static Gate CreateWorkspace { get; } = new("user", Writers | ProvisionKey);

    public static Gate WorkspaceReads { get; } = new("member", Readers | EvenBound | ProvisionKey);

    public static Gate WorkspaceChanges { get; } = new("member", Writers | EvenBound | ProvisionKey);

    public static Gate ManageUsers { get; } = new(Permissions.UsersManage, Admits.Session | WriteKey | ProvisionKey, SuperadminsOnly: true);

    public static Gate ListWorkspaces { get; } = new(Permissions.WorkspacesList, Admits.Session | WriteKey | ProvisionKey, SuperadminsOnly: true);

    public static Gate Superadmin { get; } = new("superadmin", Admits.Session | WriteKey, SuperadminsOnly: true);

    /// <summary>Making credentials, setup links and superadmins.</summary>
    public static Gate SuperadminSession { get; } = new("superadmin", Admits.Session, SuperadminsOnly: true);
}

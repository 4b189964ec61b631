namespace Workspaces.Grains;

/// <summary>Who gets through to a protected host. For one that is bound to a workspace, <see cref="CheckRules"/> says.</summary>
public static class HostRules
{
    public static Gate Visitors { get; } = new("user", Admits.Readers | Admits.EvenBound | Admits.EvenPassthrough);

    public static Refusal Unregistered { get; } = Refusal.Forbidden("unknown_host", "This host is not registered, so nobody may reach it. Ask a superadmin to register it.");

    /// <summary>The same for every reason, so that a visitor learns nothing of the workspace behind a host.</summary>
    public static Refusal Denied { get; } = Refusal.Forbidden("host_forbidden", "You do not have access to this application. Ask whoever runs it.");

    /// <summary>For a host that is bound to no workspace.</summary>
    internal static bool Reaches(UserProfile user, Narrowing? narrowing, HostName name) =>
        user.Status == UserStatus.Active
        && narrowing?.BoundTo is null
        && ((user.Superadmin && narrowing is not { WithoutSuperadmin: true }) || user.HostAccess.Reaches(name));

    /// <summary>The role to tell the application. A read key is at most a viewer.</summary>
    internal static Role? RoleOf(Standing? standing, Narrowing? narrowing) => standing?.Role is not null && narrowing is { ReadOnly: true } ? Role.Viewer : standing?.Role;
}

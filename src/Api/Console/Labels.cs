namespace Workspaces.Api;

/// <summary>The words for the rules' values.</summary>
internal static class Labels
{
    /// <summary>The roles that a form offers. Owner is gained only by transfer, which has a form of its own.</summary>
    public static readonly Role[] Offered = [Role.Viewer, Role.Member, Role.Admin];

    public static string Of(Role role) => role switch
    {
        Role.Viewer => T("Viewer"),
        Role.Member => T("Member"),
        Role.Admin => T("Admin"),
        _ => T("Owner"),
    };

    public static string Of(RoleView role) => OfRole(new(role.Id.Value, role.Name));

    public static string OfRole(Label role) => new RoleId(role.Id).BuiltIn is { } builtIn ? Of(builtIn) : role.Name;

    public static Pick PickOf(Role role, Refusal? refusal = null) => new(role.Spell(), Of(role), Describe(role), refusal);

    public static string Describe(Role role) => role switch
    {
        Role.Viewer => T("Reads the workspace."),
        Role.Member => T("Works in the workspace."),
        Role.Admin => T("Manages members, groups, roles and settings."),
        _ => T("Manages admins, and can archive, delete or transfer the workspace."),
    };

    public static string Chain(IEnumerable<Label> groups) => string.Join(" › ", groups.Select(group => group.Name));

    public static string Of(Source source) => source.Type switch
    {
        SourceType.Direct => T("The role {0}, held directly", OfRole(source.Role!)),
        SourceType.Group when source.Groups.Length == 1 => T("The role {0}, from the group {1}", OfRole(source.Role!), source.Groups[0].Name),
        SourceType.Group => T("The role {0}, from the group {1} through {2}", OfRole(source.Role!), source.Groups[^1].Name, Chain(source.Groups[..^1])),
        SourceType.Setting => T("A setting of this workspace"),
        _ => T("Being a superadmin"),
    };

    public static Pick[] AccountTypes() =>
    [
        new("standard", T("Standard"), T("Works in the workspaces that they belong to.")),
        new("passthrough", T("Pass-through"), T("Signs in only to reach protected applications.")),
        new("superadmin", T("Superadmin"), T("Manages all users, workspaces, keys and hosts.")),
    ];
}

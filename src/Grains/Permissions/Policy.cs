using System.Collections.Frozen;
using Microsoft.Extensions.Configuration;

namespace Workspaces.Grains;

public enum SuperadminBypass
{
    All,

    /// <summary>Management permissions only. Content needs membership.</summary>
    Administrative,
}

/// <summary>The part of the rule book that the operator configures. Every node of a cluster needs the same.</summary>
public sealed class Policy(ImmutableArray<Permission> permissions, SuperadminBypass bypass)
{
    private readonly FrozenDictionary<string, Permission> byName = permissions.ToFrozenDictionary(permission => permission.Name);

    /// <summary>The built-in permissions, then the application's.</summary>
    public ImmutableArray<Permission> All => permissions;

    public SuperadminBypass Bypass => bypass;

    public Permission this[string name] => byName[name];

    public Permission? Find(string name) => byName.GetValueOrDefault(name);

    public bool SuperadminPasses(Permission permission) =>
        permission.Kind == PermissionKind.Management || (permission.Kind == PermissionKind.Content && bypass == SuperadminBypass.All);

    /// <param name="settings">The Workspaces section.</param>
    public static Policy Read(IConfiguration settings)
    {
        var all = Permissions.BuiltIn;
        foreach (var entry in settings.GetSection("Permissions").GetChildren())
        {
            all = all.Add(ReadPermission(entry, all));
        }

        return new(all, ReadChoice<SuperadminBypass>("SuperadminBypass", settings["SuperadminBypass"] ?? "all"));
    }

    private static Permission ReadPermission(IConfigurationSection entry, ImmutableArray<Permission> known)
    {
        var path = $"Permissions:{entry.Key}";
        var name = entry["Name"];
        if (!Ids.IsValid(name) || known.Any(permission => permission.Name == name))
        {
            throw SettingsException.Wrong($"{path}:Name", name, $"a name that no other permission has, of {Ids.Expected}");
        }

        var minRole = ReadChoice<Role>($"{path}:MinRole", entry["MinRole"]);
        Role? ownMinRole = entry["OwnMinRole"] is { Length: > 0 } own ? ReadChoice<Role>($"{path}:OwnMinRole", own) : null;
        return ownMinRole > minRole
            ? throw SettingsException.Wrong($"{path}:OwnMinRole", entry["OwnMinRole"], $"no higher than MinRole, which is {minRole.Spell()}")
            : new(name!, PermissionKind.Content, minRole) { OwnMinRole = ownMinRole, BuiltIn = false };
    }

    private static T ReadChoice<T>(string setting, string? value)
        where T : struct, Enum =>
        Choices.Parse<T>(value?.Trim().ToLowerInvariant()) ?? throw SettingsException.Wrong(setting, value, Choices.Expected<T>());
}

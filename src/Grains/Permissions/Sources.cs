namespace Workspaces.Grains;

[GenerateSerializer, Alias("source-type")]
public enum SourceType
{
    /// <summary>A role held by the member, or by the group, itself.</summary>
    Direct,

    /// <summary>A role that comes through a chain of groups.</summary>
    Group,

    /// <summary>The workspace's setting viewersCanReadAudit.</summary>
    Setting,
    Superadmin,

    /// <summary>It is the user's personal workspace.</summary>
    Personal,
}

/// <summary>Where a role or a permission comes from.</summary>
/// <param name="Groups">From the nearest group up to the one that carries the role.</param>
[GenerateSerializer, Immutable, Alias("source")]
public sealed record Source([property: Id(0)] SourceType Type, [property: Id(1)] Label? Role, [property: Id(2)] Label[] Groups)
{
    public static Source Of(SourceType type) => new(type, null, []);
}

/// <param name="Custom">The permissions of a custom role.</param>
/// <param name="Sources">Nearest first.</param>
[GenerateSerializer, Immutable, Alias("held-role")]
public sealed record HeldRole([property: Id(0)] Label Role, [property: Id(1)] PermissionSet Custom, [property: Id(2)] Source[] Sources)
{
    public Grant Grant => new(new RoleId(Role.Id).BuiltIn, Custom);
}

/// <summary>Traces roles to their sources. Only views and explanations come here, never a plain check.</summary>
internal static class Sources
{
    /// <summary>Each group that is reached from those given, once, by its shortest chain. Nearest first.</summary>
    public static List<Label[]> Chains(this Organization organization, IEnumerable<Group> start)
    {
        var chains = start.Select(group => new[] { group.Label }).ToList();
        var seen = chains.Select(chain => chain[0].Id).ToHashSet();
        for (var index = 0; index < chains.Count; index++)
        {
            if (organization.FindGroup(organization.EndOf(chains[index]).ParentId) is { } parent && seen.Add(parent.Key))
            {
                chains.Add([.. chains[index], parent.Label]);
            }
        }

        return chains;
    }

    public static HeldRole[] RolesOf(this Organization organization, Member member) =>
        organization.Trace([RoleId.Of(member.Role), .. member.Roles], organization.GroupsOf(member));

    public static HeldRole[] RolesOf(this Organization organization, Group group) =>
        organization.Trace(group.Roles, organization.Lineage(group.ParentId).Take(1));

    private static HeldRole[] Trace(this Organization organization, IEnumerable<RoleId> direct, IEnumerable<Group> groups) =>
    [
        .. from held in direct.Select(id => (Id: id, Chain: Array.Empty<Label>()))
            .Concat(organization.Chains(groups).SelectMany(chain => organization.EndOf(chain).Roles, (chain, id) => (Id: id, Chain: chain)))
        group held.Chain by held.Id into chains
        let role = organization.LabelOf(chains.Key)!
        select new HeldRole(
            role,
            organization.GrantOf(chains.Key).Custom,
            [.. chains.Select(chain => new Source(chain is [] ? SourceType.Direct : SourceType.Group, role, chain))]),
    ];

    private static Group EndOf(this Organization organization, Label[] chain) => organization.FindGroup(new GroupId(chain[^1].Id))!;
}

namespace Workspaces.Grains;

/// <param name="EffectiveRole">The highest built-in role that they hold, directly or through a group.</param>
/// <param name="Groups">Those that they are in directly.</param>
/// <param name="Roles">The custom roles that they hold directly.</param>
[GenerateSerializer, Immutable, Alias("member-view")]
public sealed record MemberView(
    [property: Id(0)] Member Member,
    [property: Id(1)] UserProfile User,
    [property: Id(2)] Role EffectiveRole,
    [property: Id(3)] Label[] Groups,
    [property: Id(4)] Label[] Roles)
{
    public static MemberView Of(WorkspaceState workspace, Member member, UserProfile user) => new(
        member,
        user,
        workspace.Organization.GrantOf(member).Role!.Value,
        [.. workspace.Organization.GroupsOf(member).Select(group => group.Label)],
        [.. member.Roles.Select(workspace.Organization.LabelOf).OfType<Label>()]);
}

[GenerateSerializer, Immutable, Alias("read-member")]
public sealed record ReadMember([property: Id(0)] UserId UserId) : WorkspaceQuery<MemberView>
{
    public override async ValueTask<Result<MemberView>> Answer(WorkspaceState workspace, Authority authority, IListStore lists) =>
        workspace.Find(UserId) is { } member && await lists.Describe(workspace, [member]) is [var view] ? view : Refusal.NotFound("member");
}

/// <summary>In the order of their ids, so a member who stays appears exactly once however the roster changes.</summary>
[GenerateSerializer, Immutable, Alias("list-members")]
public sealed record ListMembers([property: Id(0)] PageRequest Page) : WorkspaceQuery<Page<MemberView>>
{
    public override async ValueTask<Result<Page<MemberView>>> Answer(WorkspaceState workspace, Authority authority, IListStore lists) =>
        await lists.PageOf(workspace, Page, _ => true);
}

/// <summary>Puts names to members. A workspace holds only their ids, so that renaming a user is one write.</summary>
internal static class MemberViews
{
    public const int ProfilesAtOnce = 1_000;

    /// <summary>Leaves out users who have been deleted and whose seats are about to be cleared.</summary>
    public static async Task<MemberView[]> Describe(this IListStore lists, WorkspaceState workspace, Member[] members)
    {
        var users = (await lists.Users([.. members.Select(member => member.UserId)])).ToDictionary(user => user.Id);
        return [.. members.Where(member => users.ContainsKey(member.UserId)).Select(member => MemberView.Of(workspace, member, users[member.UserId]))];
    }

    public static async Task<Page<MemberView>> PageOf(this IListStore lists, WorkspaceState workspace, PageRequest page, Func<Member, bool> belongs)
    {
        var (found, matches) = (new List<MemberView>(), Search(workspace.Organization, page.Search));
        var members = workspace.Members.After(page.After).Where(belongs);
        foreach (var chunk in members.Chunk(page.Search is null ? page.Limit + 1 : ProfilesAtOnce))
        {
            found.AddRange((await lists.Describe(workspace, chunk)).Where(matches));
            if (found.Count > page.Limit)
            {
                break;
            }
        }

        return page.OfSorted(found, view => view.Member.Key);
    }

    /// <summary>Matches the user, and the name of any role or group that is theirs, directly or by inheritance.</summary>
    private static Func<MemberView, bool> Search(Organization organization, string? search)
    {
        if (search is null)
        {
            return _ => true;
        }

        var roles = organization.Roles.Items.Select(role => role.Id).Concat(Enum.GetValues<Role>().Select(RoleId.Of))
            .Where(id => Text.Matches(organization.LabelOf(id)!.Name, search)).ToHashSet();
        var groups = organization.Groups.Items.Where(group => Text.Matches(group.Name, search) || group.Roles.Any(roles.Contains)).Select(group => group.Id).ToHashSet();
        var under = organization.Under(group => groups.Contains(group.Id));
        return view => view.User.Matches(search)
            || roles.Contains(RoleId.Of(view.Member.Role)) || view.Member.Roles.Any(roles.Contains) || view.Member.Groups.Any(under.Contains);
    }
}

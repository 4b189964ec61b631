namespace Workspaces.Grains;

[GenerateSerializer, Immutable, Alias("member-view")]
public sealed record MemberView([property: Id(0)] Member Member, [property: Id(1)] UserProfile User);

[GenerateSerializer, Immutable, Alias("read-member")]
public sealed record ReadMember([property: Id(0)] UserId UserId) : WorkspaceQuery<MemberView>
{
    public override async ValueTask<Result<MemberView>> Answer(WorkspaceState workspace, Authority authority, IListStore lists) =>
        workspace.Find(UserId) is { } member && await lists.Describe([member]) is [var view] ? view : Refusal.NotFound("member");
}

/// <summary>In the order of their ids, so a member who stays appears exactly once however the roster changes.</summary>
[GenerateSerializer, Immutable, Alias("list-members")]
public sealed record ListMembers([property: Id(0)] PageRequest Page) : WorkspaceQuery<Page<MemberView>>
{
    public override async ValueTask<Result<Page<MemberView>>> Answer(WorkspaceState workspace, Authority authority, IListStore lists) =>
        await lists.PageOf(workspace.Members.After(Page.After), Page, view => view.User.Matches(Page.Search) || Text.Matches(view.Member.Role.Spell(), Page.Search));
}

/// <summary>Puts names to members. A workspace holds only their ids, so that renaming a user is one write.</summary>
internal static class MemberViews
{
    private const int ProfilesAtOnce = 1_000;

    /// <summary>Leaves out users who have been deleted and whose seats are about to be cleared.</summary>
    public static async Task<MemberView[]> Describe(this IListStore lists, Member[] members)
    {
        var users = (await lists.Users([.. members.Select(member => member.UserId)])).ToDictionary(user => user.Id);
        return [.. members.Where(member => users.ContainsKey(member.UserId)).Select(member => new MemberView(member, users[member.UserId]))];
    }

    /// <param name="members">In order, starting after the page's cursor.</param>
    public static async Task<Page<MemberView>> PageOf(this IListStore lists, IEnumerable<Member> members, PageRequest page, Func<MemberView, bool> matches)
    {
        var found = new List<MemberView>();
        foreach (var chunk in members.Chunk(page.Search is null ? page.Limit + 1 : ProfilesAtOnce).TakeWhile(_ => found.Count <= page.Limit))
        {
            found.AddRange((await lists.Describe(chunk)).Where(matches));
        }

        return page.OfSorted(found, view => view.Member.Key);
    }
}

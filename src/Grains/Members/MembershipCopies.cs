namespace Workspaces.Grains;

/// <summary>The users' side of a change to a workspace, which keeps the two in agreement.</summary>
internal static class MembershipCopies
{
    /// <summary>Locks users one at a time in the order of their ids, so that two changes cannot deadlock.</summary>
    public static async Task<Dictionary<UserId, Person>> Lock(IGrainFactory grains, WorkspaceId workspace, IEnumerable<UserId> users)
    {
        var people = new Dictionary<UserId, Person>();
        foreach (var id in users.Distinct().OrderBy(id => id.Value, StringComparer.Ordinal))
        {
            if (await grains.User(id).LockFor(workspace) is { } person)
            {
                people.Add(id, person);
            }
        }

        return people;
    }

    public static Task Write(IGrainFactory grains, WorkspaceState? before, WorkspaceState after) => Task.WhenAll(
        from id in after.Members.EditsAfter(before?.Members.Version ?? 0).Select(edit => new UserId(edit.Slot.Key)).Distinct()
        let role = after.Find(id)?.Role
        where role != before?.Find(id)?.Role
        select grains.User(id).CopyMembership(after.Id, role, after.Members.Version));
}

namespace Workspaces.Grains;

[GenerateSerializer, Immutable, Alias("workspace-state")]
public sealed record WorkspaceState(
    [property: Id(0)] WorkspaceId Id,
    [property: Id(1)] string Name,
    [property: Id(2)] UserId OwnerId,
    [property: Id(3)] DateTimeOffset CreatedAt)
{
    [Id(4)] public WorkspaceSettings Settings { get; init; } = new();
    [Id(5)] public bool Archived { get; init; }

    /// <summary>The workspace is gone, and this remains so that the id is never reused.</summary>
    [Id(6)] public bool Deleted { get; init; }

    [Id(7)] public PagedSet<Member> Members { get; init; } = new();
    [Id(8)] public PagedSet<Invitation> Invitations { get; init; } = new();
    [Id(9)] public Organization Organization { get; init; } = Organization.None;

    /// <summary>The sequence number of the workspace's last event. The grain sets it.</summary>
    [Id(10)] public long LastEvent { get; init; }

    /// <summary>No invitation expires before this.</summary>
    [Id(11)] public DateTimeOffset? InvitationsDueAt { get; init; }

    public WorkspaceSummary Summary => new(Id, Name, OwnerId, Archived, Members.Count, Settings, CreatedAt);

    /// <summary>Null when there is no such workspace.</summary>
    public static Standing? StandingIn(WorkspaceState? state, UserId? user) =>
        state is { Deleted: false } ? state.StandingOf(user is { } id ? state.Find(id) : null) : null;

    public Member? Find(UserId user) => Members.Find(user.Value);

    /// <param name="member">Null for someone who is not a member. It need not be in the roster yet.</param>
    public Standing StandingOf(Member? member)
    {
        var (role, custom) = member is null ? Grant.Nothing : Organization.GrantOf(member);
        return new(role, Archived, Settings) { Custom = custom.Names.IsEmpty ? null : custom, JoinedAfterEvent = member?.JoinedAfterEvent ?? 0 };
    }

    public WorkspaceState With(Member member) => this with
    {
        Members = Members.Put(member with
        {
            Groups = [.. Organization.GroupsOf(member).Select(group => group.Id).Distinct()],
            JoinedAfterEvent = Find(member.UserId)?.JoinedAfterEvent ?? LastEvent,
        }),
    };

    public WorkspaceState Without(UserId user) => this with { Members = Members.Remove(user.Value) };
}

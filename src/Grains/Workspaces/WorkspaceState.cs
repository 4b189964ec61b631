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

    public WorkspaceSummary Summary => new(Id, Name, OwnerId, Archived, Members.Count, Settings, CreatedAt);

    /// <summary>Null when there is no such workspace.</summary>
    public static Standing? StandingIn(WorkspaceState? state, UserId? user) =>
        state is { Deleted: false } ? state.StandingOf(user is { } id ? state.Find(id) : null) : null;

    public Member? Find(UserId user) => Members.Find(user.Value);

    /// <param name="member">Null for someone who is not a member. It need not be in the roster yet.</param>
    public Standing StandingOf(Member? member) => new(member?.Role, Archived, Settings);

    public WorkspaceState With(Member member) => this with { Members = Members.Put(member) };

    public WorkspaceState Without(UserId user) => this with { Members = Members.Remove(user.Value) };
}

namespace Workspaces.Grains;

/// <summary>When someone last left a workspace. Nothing issued before that lets them back in.</summary>
/// <param name="RosterVersion">The version of the workspace's members once they had gone.</param>
[GenerateSerializer, Immutable, Alias("departure")]
public sealed record Departure([property: Id(0)] WorkspaceId WorkspaceId, [property: Id(1)] long RosterVersion, [property: Id(2)] DateTimeOffset At);

[GenerateSerializer, Immutable, Alias("user-state")]
public sealed record UserState([property: Id(0)] UserProfile Profile)
{
    [Id(1)] public Account Account { get; init; } = Account.Empty;

    /// <summary>A copy of the user's direct role in each workspace, written in the workspace's own transactions.</summary>
    [Id(2)] public Memberships Memberships { get; init; } = Memberships.None;

    [Id(3)] public ImmutableArray<Departure> Departures { get; init; } = [];

    /// <summary>The user is gone, and this remains so that the id is never reused.</summary>
    [Id(4)] public bool Deleted { get; init; }

    public UserId Id => Profile.Id;

    public IEnumerable<WorkspaceId> OwnedWorkspaces => Memberships.Items.Where(held => held.Role == Role.Owner).Select(held => held.WorkspaceId);

    public static UserProfile? ProfileIn(UserState? state) => state is { Deleted: false } ? state.Profile : null;

    /// <summary>The names that this user holds.</summary>
    internal Dictionary<UniqueName, NameClaim> Names()
    {
        var names = new Dictionary<UniqueName, NameClaim>();
        if (Profile.Username is { } username)
        {
            names[username] = new(Id, Verified: true);
        }

        if (Profile.Email is { } email)
        {
            names[email] = new(Id, Profile.EmailVerified);
        }

        foreach (var identity in Account.Identities)
        {
            names[identity.Name] = new(Id, Verified: true);
        }

        return names;
    }

    /// <param name="role">Null when they leave. That is remembered for as long as an earlier invitation could be good.</param>
    internal UserState WithMembership(WorkspaceId workspace, Role? role, long rosterVersion, DateTimeOffset now) => role is { } held
        ? this with { Memberships = Memberships.With(workspace, held) }
        : this with
        {
            Memberships = Memberships.Without(workspace),
            Departures = [.. Departures.Where(old => old.WorkspaceId != workspace && now - old.At <= Invitation.Lifetime), new(workspace, rosterVersion, now)],
        };
}

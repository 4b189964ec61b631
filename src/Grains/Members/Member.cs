namespace Workspaces.Grains;

/// <param name="Role">The built-in role that they hold directly.</param>
[GenerateSerializer, Immutable, Alias("member")]
public sealed record Member([property: Id(0)] UserId UserId, [property: Id(1)] Role Role, [property: Id(2)] DateTimeOffset JoinedAt) : IKeyed
{
    /// <summary>The groups that they are in directly. A deleted group's id means nothing, and goes when the member is next written.</summary>
    [Id(3)] public ImmutableArray<GroupId> Groups { get; init; } = [];

    /// <summary>The custom roles that they hold directly.</summary>
    [Id(4)] public ImmutableArray<RoleId> Roles { get; init; } = [];

    /// <summary>The workspace's last event before this membership began. Their event stream starts after it.</summary>
    [Id(5)] public long JoinedAfterEvent { get; init; }

    /// <summary>The key of the address whose invitation they accepted.</summary>
    [Id(6)] public string? InvitationKey { get; init; }

    public string Key => UserId.Value;
}

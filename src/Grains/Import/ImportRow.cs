namespace Workspaces.Grains;

[GenerateSerializer, Alias("import-mode")]
public enum ImportMode
{
    /// <summary>Those who are not members are invited.</summary>
    Invite,

    /// <summary>They are added, and created first if need be.</summary>
    Direct,
}

/// <param name="Resend">Issues again the open invitations that no mail has delivered, rather than leaving them unchanged.</param>
[GenerateSerializer, Immutable, Alias("import-options")]
public sealed record ImportOptions([property: Id(0)] ImportMode Mode, [property: Id(1)] bool Resend = false)
{
    /// <summary>The file has so many rows that the users it touches should not stay in memory.</summary>
    [Id(2)] public bool Large { get; init; }
}

/// <summary>One person in a file, with an id or an address or both.</summary>
/// <param name="Groups">The names of all the groups that they are to be in directly. Null leaves their groups alone.</param>
[GenerateSerializer, Immutable, Alias("import-row")]
public sealed record ImportRow(
    [property: Id(0)] int Line,
    [property: Id(1)] UserId? UserId,
    [property: Id(2)] EmailAddress? Email,
    [property: Id(3)] Role Role,
    [property: Id(4)] string? Name,
    [property: Id(5)] string[]? Groups);

[GenerateSerializer, Alias("row-outcome")]
public enum RowOutcome
{
    Unchanged,
    Added,
    Invited,
    Updated,
}

/// <summary>A row with whom it means and what it would do, or why it cannot.</summary>
[GenerateSerializer, Immutable, Alias("planned-row")]
public sealed record PlannedRow([property: Id(0)] ImportRow Row)
{
    /// <summary>The member, or the user to add. Null for someone who is to be invited.</summary>
    [Id(1)] public UserId? User { get; init; }

    /// <summary><see cref="User"/> is a new id, for a user whom the import makes.</summary>
    [Id(2)] public bool CreatesUser { get; init; }

    [Id(3)] public RowOutcome Outcome { get; init; }

    /// <summary>The role that a member has now.</summary>
    [Id(4)] public Role? CurrentRole { get; init; }

    [Id(5)] public string? Error { get; init; }

    /// <summary>Set just before an invitation is issued.</summary>
    [Id(6)] public InvitationHashes? Hashes { get; init; }
}

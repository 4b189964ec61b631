namespace Workspaces.Grains;

[GenerateSerializer, Alias("place")]
public enum Place
{
    /// <summary>A resource of some other type that names no workspace.</summary>
    Unknown,
    Workspace,
    Personal,
    System,
}

/// <summary>"May the subject do this here?" Any of the text may be unknown, or not even a possible id.</summary>
/// <param name="PlaceId">A workspace's id, or for a personal workspace a user's.</param>
/// <param name="OwnerId">Whose resource it is. Without one it is someone else's.</param>
[GenerateSerializer, Immutable, Alias("question")]
public sealed record Question(
    [property: Id(0)] string Action,
    [property: Id(1)] Place Place,
    [property: Id(2)] string? PlaceId,
    [property: Id(3)] string? OwnerId = null)
{
    /// <summary>Asks for <see cref="Decision.Explanation"/>.</summary>
    [Id(4)] public bool Explain { get; init; }

    public WorkspaceId? WorkspaceId => Place == Place.Workspace ? Grains.WorkspaceId.Parse(PlaceId) : null;
}

/// <summary>How a credential narrows what its user may do, when they ask about themselves with it.</summary>
[GenerateSerializer, Immutable, Alias("narrowing")]
public sealed record Narrowing([property: Id(0)] bool ReadOnly, [property: Id(1)] WorkspaceId? BoundTo, [property: Id(2)] bool WithoutSuperadmin)
{
    /// <summary>Null for a credential that narrows nothing.</summary>
    public static Narrowing? Of(Caller caller) => caller.IsReadOnly || caller.BoundTo is not null || caller.Credential == CredentialKind.Delegated
        ? new(caller.IsReadOnly, caller.BoundTo, caller.Credential == CredentialKind.Delegated)
        : null;
}

/// <param name="Reason">Null for an allow.</param>
[GenerateSerializer, Immutable, Alias("decision")]
public sealed record Decision([property: Id(0)] string? Reason)
{
    public static Decision Allow { get; } = new((string?)null);

    // Denials, in the order in which they apply.
    public static Decision UnknownAction { get; } = new("unknown_action");
    public static Decision UnknownResource { get; } = new("unknown_resource");
    public static Decision UnknownSubject { get; } = new("unknown_subject");
    public static Decision Suspended { get; } = new("suspended");
    public static Decision Passthrough { get; } = new("passthrough");
    public static Decision NotAMember { get; } = new("not_a_member");
    public static Decision WorkspaceArchived { get; } = new("workspace_archived");
    public static Decision InsufficientRole { get; } = new("insufficient_role");
    public static Decision InsufficientScope { get; } = new("insufficient_scope");

    /// <summary>What allowed it, or the member's effective role when that was not enough.</summary>
    [Id(1)] public Source? Explanation { get; init; }

    public bool Allowed => Reason is null;
}

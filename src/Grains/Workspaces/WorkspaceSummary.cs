namespace Workspaces.Grains;

[GenerateSerializer, Immutable, Alias("workspace-settings")]
public sealed record WorkspaceSettings(
    [property: Id(0)] bool AdminsCanPromoteAdmins = false,
    [property: Id(1)] bool ViewersCanReadAudit = false);

/// <summary>A workspace without its members.</summary>
[GenerateSerializer, Immutable, Alias("workspace-summary")]
public sealed record WorkspaceSummary(
    [property: Id(0)] WorkspaceId Id,
    [property: Id(1)] string Name,
    [property: Id(2)] UserId OwnerId,
    [property: Id(3)] bool Archived,
    [property: Id(4)] int MemberCount,
    [property: Id(5)] WorkspaceSettings Settings,
    [property: Id(6)] DateTimeOffset CreatedAt);

namespace Workspaces.Api;

public sealed record WorkspaceBody(string Id, string Name, string OwnerId, bool Archived, int MemberCount, WorkspaceSettings Settings, DateTimeOffset CreatedAt)
{
    internal static WorkspaceBody Of(WorkspaceSummary workspace) => new(
        workspace.Id.Value, workspace.Name, workspace.OwnerId.Value, workspace.Archived, workspace.MemberCount, workspace.Settings, workspace.CreatedAt);
}

/// <param name="Id">A superadmin or a service key may choose it.</param>
/// <param name="OwnerId">The caller, unless given. A provision key must give it.</param>
public sealed record NewWorkspaceRequest(string? Name, string? Id = null, string? OwnerId = null);

/// <summary>Only the fields that are named change.</summary>
public sealed record WorkspaceRequest(string? Name = null, WorkspaceSettingsRequest? Settings = null);

/// <summary>Changing either needs admins.manage.</summary>
public sealed record WorkspaceSettingsRequest(bool? AdminsCanPromoteAdmins = null, bool? ViewersCanReadAudit = null);

public sealed record TransferRequest(string? ToUserId);

public sealed record StatsBody(int Users, int ActiveUsers, int SuspendedUsers, int Superadmins, int Workspaces, int ArchivedWorkspaces, long Memberships);

namespace Workspaces.Client;

/// <summary>Manages workspaces. A key with the scope <c>provision</c> has the owner's authority in each.</summary>
public sealed class WorkspaceOperations
{
    private readonly Connection connection;

    internal WorkspaceOperations(Connection connection) => this.connection = connection;

    /// <summary>Creates a workspace.</summary>
    public Task<Workspace> CreateAsync(NewWorkspace workspace, CancellationToken cancellationToken = default) =>
        connection.Send<Workspace>(Request.Post("workspaces", Wire.Write(workspace)), cancellationToken);

    /// <summary>Reads a workspace.</summary>
    public Task<Workspace> GetAsync(string workspaceId, CancellationToken cancellationToken = default) =>
        connection.Send<Workspace>(Request.Get(Request.InWorkspace(workspaceId)), cancellationToken);

    /// <summary>Lists and searches all workspaces, for a provision key or a superadmin.</summary>
    public IAsyncEnumerable<Workspace> ListAsync(ListOptions? options = null, CancellationToken cancellationToken = default) =>
        connection.List<Workspace>("workspaces", options, cancellationToken);

    /// <summary>Changes a workspace's name or settings.</summary>
    public Task<Workspace> UpdateAsync(string workspaceId, WorkspaceUpdate update, CancellationToken cancellationToken = default) =>
        connection.Send<Workspace>(Request.Patch(Request.InWorkspace(workspaceId), update.ToJson()), cancellationToken);

    /// <summary>Deletes a workspace for good.</summary>
    public Task DeleteAsync(string workspaceId, CancellationToken cancellationToken = default) =>
        connection.Send(Request.Delete(Request.InWorkspace(workspaceId)), cancellationToken);

    /// <summary>Makes a workspace read-only.</summary>
    public Task<Workspace> ArchiveAsync(string workspaceId, CancellationToken cancellationToken = default) =>
        connection.Send<Workspace>(Request.Post($"{Request.InWorkspace(workspaceId)}/archive"), cancellationToken);

    /// <summary>Makes an archived workspace writable again.</summary>
    public Task<Workspace> UnarchiveAsync(string workspaceId, CancellationToken cancellationToken = default) =>
        connection.Send<Workspace>(Request.Post($"{Request.InWorkspace(workspaceId)}/unarchive"), cancellationToken);

    /// <summary>Makes an active member the owner, and the owner an admin, in one step.</summary>
    public Task<Workspace> TransferAsync(string workspaceId, string toUserId, CancellationToken cancellationToken = default) =>
        connection.Send<Workspace>(Request.Post($"{Request.InWorkspace(workspaceId)}/transfer", new JsonObject { ["toUserId"] = toUserId }), cancellationToken);
}

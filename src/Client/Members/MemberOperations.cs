namespace Workspaces.Client;

/// <summary>Manages a workspace's members.</summary>
public sealed class MemberOperations
{
    private readonly Connection connection;

    internal MemberOperations(Connection connection) => this.connection = connection;

    /// <summary>Lists and searches members.</summary>
    public IAsyncEnumerable<WorkspaceMember> ListAsync(string workspaceId, ListOptions? options = null, CancellationToken cancellationToken = default) =>
        connection.List<WorkspaceMember>($"{Request.InWorkspace(workspaceId)}/members", options, cancellationToken);

    /// <summary>Reads a member.</summary>
    public Task<WorkspaceMember> GetAsync(string workspaceId, string userId, CancellationToken cancellationToken = default) =>
        connection.Send<WorkspaceMember>(Request.Get(PathOf(workspaceId, userId)), cancellationToken);

    /// <summary>Gives a user one of <see cref="WorkspaceRoles"/>. A service key or a superadmin also adds one who is not yet a member.</summary>
    public Task<WorkspaceMember> SetAsync(string workspaceId, string userId, string role, CancellationToken cancellationToken = default) =>
        connection.Send<WorkspaceMember>(Request.Put(PathOf(workspaceId, userId), new JsonObject { ["role"] = role }), cancellationToken);

    /// <summary>Removes a member. Anyone but the owner may remove themselves.</summary>
    public Task RemoveAsync(string workspaceId, string userId, CancellationToken cancellationToken = default) =>
        connection.Send(Request.Delete(PathOf(workspaceId, userId)), cancellationToken);

    private static string PathOf(string workspaceId, string userId) => $"{Request.InWorkspace(workspaceId)}/members/{Request.Id(userId)}";
}

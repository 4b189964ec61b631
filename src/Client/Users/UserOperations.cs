namespace Workspaces.Client;

/// <summary>Manages users. It needs a key with the scope <c>provision</c>, or a superadmin.</summary>
public sealed class UserOperations
{
    private readonly Connection connection;

    internal UserOperations(Connection connection) => this.connection = connection;

    /// <summary>Creates a user. The codes <c>id_taken</c>, <c>username_taken</c> and <c>email_taken</c> say that one exists.</summary>
    public Task<WorkspaceUser> CreateAsync(NewUser user, CancellationToken cancellationToken = default) =>
        connection.Send<WorkspaceUser>(Request.Post("users", Wire.Write(user)), cancellationToken);

    /// <summary>Reads a user.</summary>
    public Task<WorkspaceUser> GetAsync(string userId, CancellationToken cancellationToken = default) =>
        connection.Send<WorkspaceUser>(Request.Get(PathOf(userId)), cancellationToken);

    /// <summary>Lists and searches users.</summary>
    public IAsyncEnumerable<WorkspaceUser> ListAsync(UserListOptions? options = null, CancellationToken cancellationToken = default) =>
        connection.List<WorkspaceUser>("users", options, cancellationToken);

    /// <summary>Changes a user.</summary>
    public Task<WorkspaceUser> UpdateAsync(string userId, UserUpdate update, CancellationToken cancellationToken = default) =>
        connection.Send<WorkspaceUser>(Request.Patch(PathOf(userId), update.Body), cancellationToken);

    /// <summary>Deletes a user who owns no workspace.</summary>
    public Task DeleteAsync(string userId, CancellationToken cancellationToken = default) =>
        connection.Send(Request.Delete(PathOf(userId)), cancellationToken);

    /// <summary>Takes all of a user's permissions away, and ends their sessions. They keep their memberships.</summary>
    public Task<WorkspaceUser> SuspendAsync(string userId, CancellationToken cancellationToken = default) =>
        connection.Send<WorkspaceUser>(Request.Post($"{PathOf(userId)}/suspend"), cancellationToken);

    /// <summary>Ends a suspension.</summary>
    public Task<WorkspaceUser> ReinstateAsync(string userId, CancellationToken cancellationToken = default) =>
        connection.Send<WorkspaceUser>(Request.Post($"{PathOf(userId)}/reinstate"), cancellationToken);

    /// <summary>Ends all of a user's sessions.</summary>
    public Task<WorkspaceUser> ForceLogoutAsync(string userId, CancellationToken cancellationToken = default) =>
        connection.Send<WorkspaceUser>(Request.Post($"{PathOf(userId)}/force-logout"), cancellationToken);

    /// <summary>Lists the workspaces of which a user is a member.</summary>
    public IAsyncEnumerable<Membership> ListWorkspacesAsync(string userId, ListOptions? options = null, CancellationToken cancellationToken = default) =>
        connection.List<Membership>($"{PathOf(userId)}/workspaces", options, cancellationToken);

    private static string PathOf(string userId) => $"users/{Request.Id(userId)}";
}

namespace Workspaces.Client;

/// <summary>Signs in, and works on the user whom the client acts as.</summary>
public sealed class AccountOperations
{
    private readonly Connection connection;

    internal AccountOperations(Connection connection) => this.connection = connection;

    /// <summary>Signs in with a username, an address or a user id. It needs no credential.</summary>
    public Task<UserSession> SignInAsync(string login, string password, CancellationToken cancellationToken = default) =>
        connection.Send<UserSession>(Request.Post("sessions", new JsonObject { ["login"] = login, ["password"] = password }), cancellationToken);

    /// <summary>Ends this client's session.</summary>
    public Task SignOutAsync(CancellationToken cancellationToken = default) =>
        connection.Send(Request.Delete("sessions/current"), cancellationToken);

    /// <summary>Changes the user's password, and ends their other sessions. It needs a session.</summary>
    public Task ChangePasswordAsync(string currentPassword, string newPassword, CancellationToken cancellationToken = default) =>
        connection.Send(Request.Post("me/password", new JsonObject { ["currentPassword"] = currentPassword, ["newPassword"] = newPassword }), cancellationToken);

    /// <summary>Reads the user.</summary>
    public Task<WorkspaceUser> GetAsync(CancellationToken cancellationToken = default) =>
        connection.Send<WorkspaceUser>(Request.Get("me"), cancellationToken);

    /// <summary>Lists the workspaces of which the user is a member.</summary>
    public IAsyncEnumerable<Membership> ListWorkspacesAsync(ListOptions? options = null, CancellationToken cancellationToken = default) =>
        connection.List<Membership>("me/workspaces", options, cancellationToken);
}

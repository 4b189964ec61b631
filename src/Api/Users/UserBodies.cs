using System.Text.Json.Serialization;

namespace Workspaces.Api;

/// <param name="SetupPending">Their first setup link is unused. It affects nothing but sign-in.</param>
/// <param name="Provider">The OIDC provider that they sign in with.</param>
/// <param name="LockedUntil">Password sign-in is refused until then.</param>
public record UserBody(
    string Id,
    string? Username,
    string? Email,
    bool EmailVerified,
    string? DisplayName,
    UserKind Kind,
    UserStatus Status,
    bool Superadmin,
    HostAccessBody HostAccess,
    bool SetupPending,
    string? Provider,
    DateTimeOffset CreatedAt,
    DateTimeOffset? LastLoginAt,
    DateTimeOffset? LockedUntil)
{
    internal static UserBody Of(UserProfile user) => new(
        user.Id.Value,
        user.Username?.Value,
        user.Email?.Value,
        user.EmailVerified,
        user.DisplayName,
        user.Kind,
        user.Status,
        user.Superadmin,
        HostAccessBody.Of(user.HostAccess),
        user.SetupPending,
        user.Provider,
        user.CreatedAt,
        user.LastLoginAt,
        user.LockedUntil);
}

/// <summary>A user, with their setup link if one was just issued. The link is shown only this once.</summary>
public sealed record UserWithLinkBody : UserBody
{
    internal UserWithLinkBody(UserBody user)
        : base(user)
    {
    }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? SetupUrl { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? SetupToken { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? SetupExpiresAt { get; init; }
}

/// <summary>Only the fields that are named change. Null clears a username, an address or a display name.</summary>
public class UserRequest : PatchRequest
{
    public string? Username { get; set => field = Named(value); }

    public string? Email { get; set => field = Named(value); }

    public string? DisplayName { get; set => field = Named(value); }

    /// <summary>standard or passthrough.</summary>
    public string? Kind { get; set; }

    /// <summary>A superadmin's to set.</summary>
    public bool? Superadmin { get; set; }

    /// <summary>A superadmin's to set.</summary>
    public HostAccessBody? HostAccess { get; set; }

    internal UserEdit ToEdit(Fields fields) => new()
    {
        Username = Names(nameof(Username)) ? new(fields.Optional<Username>("username", Username)) : null,
        Email = Names(nameof(Email)) ? new(fields.Optional<EmailAddress>("email", Email)) : null,
        DisplayName = Names(nameof(DisplayName)) ? new(fields.OptionalName("displayName", DisplayName)) : null,
        Kind = fields.OptionalChoice<UserKind>("kind", Kind),
        Superadmin = Superadmin,
        HostAccess = HostAccess?.ToAccess(fields),
    };
}

public sealed class NewUserRequest : UserRequest
{
    /// <summary>Your own id for the user. One is made if it is left out.</summary>
    public string? Id { get; set; }
}

/// <param name="Role">The user's effective role.</param>
public sealed record UserWorkspaceBody(string Id, string Name, Role Role, bool Archived)
{
    internal static UserWorkspaceBody Of(UserWorkspace seat) => new(seat.Workspace.Id.Value, seat.Workspace.Name, seat.Role, seat.Workspace.Archived);
}

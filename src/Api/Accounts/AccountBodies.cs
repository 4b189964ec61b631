namespace Workspaces.Api;

/// <param name="Login">A username, else an address, else a user id.</param>
public sealed record SignInRequest(string? Login, string? Password);

/// <param name="Token">The setupToken, which is also the end of the setupUrl.</param>
public sealed record SetupRequest(string? Token, string? Password);

/// <param name="ExpiresAt">Each use moves it on, up to 30 days from the sign-in.</param>
/// <param name="MustChangePassword">Until it is changed, this session can do nothing else.</param>
public sealed record SessionBody(string Token, DateTimeOffset ExpiresAt, bool MustChangePassword)
{
    internal static SessionBody Of(string token, StartedSession session) => new(token, session.ExpiresAt, session.MustChangePassword);
}

/// <param name="Current">It is the session that asks.</param>
/// <param name="Address">The network address that signed in.</param>
public sealed record SessionItemBody(string Id, bool Current, DateTimeOffset CreatedAt, DateTimeOffset LastUsedAt, DateTimeOffset ExpiresAt, string? Address, string? UserAgent)
{
    internal static SessionItemBody Of(SessionView session) =>
        new(session.Id, session.Current, session.CreatedAt, session.LastUsedAt, session.ExpiresAt, session.Device?.Address, session.Device?.UserAgent);
}

public sealed record PasswordChangeRequest(string? CurrentPassword, string? NewPassword);

/// <summary>Only the fields that are named change, and null clears one.</summary>
public sealed class ProfileRequest : PatchRequest
{
    public string? DisplayName { get; set => field = Named(value); }

    /// <summary>A new address is unverified. It needs a session and currentPassword.</summary>
    public string? Email { get; set => field = Named(value); }

    public string? CurrentPassword { get; set; }

    internal EditOwnProfile ToEdit(Fields fields) => new(
        Names(nameof(DisplayName)) ? new(fields.OptionalName("displayName", DisplayName)) : null,
        Names(nameof(Email)) ? new(fields.Optional<EmailAddress>("email", Email)) : null);
}

/// <summary>Leave the body out to verify the address that you have.</summary>
/// <param name="Email">An address to change to once its link is followed. It needs currentPassword.</param>
public sealed record VerificationRequest(string? Email = null, string? CurrentPassword = null);

/// <param name="Token">The end of the mailed link.</param>
public sealed record VerifyEmailRequest(string? Token);

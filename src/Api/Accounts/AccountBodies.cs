namespace Workspaces.Api;

/// <param name="Login">A username, else an address, else a user id.</param>
public sealed record SignInRequest(string? Login, string? Password);

/// <param name="ExpiresAt">Each use moves it on, up to 30 days from the sign-in.</param>
/// <param name="MustChangePassword">Until it is changed, this session can do nothing else.</param>
public sealed record SessionBody(string Token, DateTimeOffset ExpiresAt, bool MustChangePassword);

public sealed record PasswordChangeRequest(string? CurrentPassword, string? NewPassword);

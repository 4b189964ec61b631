namespace Workspaces.Api;

/// <param name="Role">The built-in role that they hold directly.</param>
/// <param name="Email">Null unless it is verified.</param>
public sealed record MemberBody(string UserId, Role Role, string? Username, string? Email, string? DisplayName, UserStatus Status, UserKind Kind, DateTimeOffset JoinedAt)
{
    internal static MemberBody Of(MemberView view) => new(
        view.User.Id.Value, view.Member.Role, view.User.Username?.Value, view.User.VerifiedEmail?.Value, view.User.DisplayName, view.User.Status, view.User.Kind, view.Member.JoinedAt);
}

/// <param name="Role">viewer, member or admin.</param>
public sealed record MemberRequest(string? Role);

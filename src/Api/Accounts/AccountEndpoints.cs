using Microsoft.AspNetCore.Identity;

namespace Workspaces.Api;

internal static class AccountEndpoints
{
    public static void AddAccounts(this WebApplicationBuilder builder)
    {
        builder.Services.Configure<PasswordHasherOptions>(hashing => hashing.IterationCount = Passwords.Iterations);
        builder.Services.AddSingleton<Passwords>();
        builder.Services.AddSingleton<SignIn>();
    }

    public static void MapAccounts(this RouteGroupBuilder api)
    {
        var account = api.MapGroup("").WithTags("Account");
        account.MapPost("/sessions", CreateSession).AllowAnyone().Named("signIn", "Sign in");
        account.MapDelete("/sessions/current", EndSession).Allow(Gates.AnySession).Named("signOut", "Sign out");
        account.MapGet("/me", Me).Allow(Gates.OwnProfile).Named("getMe", "Read your own user");
        account.MapPost("/me/password", ChangePassword).Allow(Gates.AnySession).Named("changePassword", "Change your password, and end your other sessions");
        account.MapGet("/me/workspaces", MyWorkspaces).Allow(Gates.UserReads).Named("listMyWorkspaces", "List your workspaces");
    }

    private static async Task<Created<SessionBody>> CreateSession(SignInRequest body, SignIn signIn)
    {
        var (login, password) = Validated(fields => (fields.Any("login", body.Login), fields.Any("password", body.Password)));
        return TypedResults.Created("/api/v1/sessions/current", await signIn.WithPassword(login, password).OrRefuse());
    }

    private static async Task<NoContent> EndSession(Call call)
    {
        await call.Change(call.Self, new SignOut());
        return TypedResults.NoContent();
    }

    private static Task<Ok<UserBody>> Me(Call call, Callers callers) => UserEndpoints.Get(call.Self, callers);

    private static async Task<NoContent> ChangePassword(PasswordChangeRequest body, Call call, SignIn signIn)
    {
        var (current, replacement) = Validated(fields => (fields.Any("currentPassword", body.CurrentPassword), fields.NewPassword("newPassword", body.NewPassword)));
        await signIn.ChangePassword(call.Caller, current, replacement).OrRefuse();
        return TypedResults.NoContent();
    }

    private static Task<Ok<Paged<UserWorkspaceBody>>> MyWorkspaces([AsParameters] Paging paging, Call call) => UserEndpoints.ListWorkspaces(call.Self, paging, call);
}

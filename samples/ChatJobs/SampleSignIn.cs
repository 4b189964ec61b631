using Microsoft.AspNetCore.DataProtection;

namespace Workspaces.ChatJobs;

/// <summary>Stands in for your application's own sign-in: anyone may pick a sample user. Workspaces needs only the id claim.</summary>
internal static class SampleSignIn
{
    public static string Id(this ClaimsPrincipal user) => user.FindFirstValue(ClaimTypes.NameIdentifier)!;

    public static void AddSampleSignIn(this IServiceCollection services)
    {
        services.AddDataProtection().UseEphemeralDataProtectionProvider();
        services.AddAuthentication().AddCookie(options => (options.Cookie.Name, options.Cookie.SameSite) = ("chatjobs", SameSiteMode.Strict));
    }

    public static void MapSampleSignIn(this RouteGroupBuilder api)
    {
        api.MapGet("/users", () => SampleData.Users);
        api.MapPost("/sign-in", (Input user) => SampleData.Users.Contains(user.Text)
            ? Results.SignIn(new(new ClaimsIdentity([new(ClaimTypes.NameIdentifier, user.Text)], "sample")))
            : Results.Problem("There is no such sample user.", statusCode: 404));
        api.MapGet("/me", async (ClaimsPrincipal user, WorkspacesClient client) =>
            new { Id = user.Id(), Workspaces = await client.ActingAs(user).Account.ListWorkspacesAsync().ToListAsync() }).RequireAuthorization();
    }
}

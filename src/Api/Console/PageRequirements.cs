using Microsoft.AspNetCore.Http.Features;

namespace Workspaces.Api;

/// <summary>What a page asks of its visitor, whom it knows by the session cookie alone.</summary>
internal abstract class PageRequirement : RouteRequirement
{
    /// <summary>A form here may end at another site. Chromium holds every redirect that follows a post to form-action.</summary>
    public bool LeavesSite { get; init; }

    /// <summary>Null when signed out. It is kept for the layout and the audit log.</summary>
    public static async Task<Caller?> Identify(HttpContext http)
    {
        var caller = SessionCookie.Read(http) is { } token ? (await http.RequestServices.GetRequiredService<Callers>().Authenticate(token)).Value : null;
        http.Features.Set(caller);
        return caller;
    }

    public sealed override async ValueTask<Refusal?> Admit(HttpContext http, RouteGuard guard)
    {
        PageHeaders.Set(http.Response, LeavesSite);
        return await Admit(await Identify(http), http, guard) ?? SameOrigin.Check(http) ?? RouteIds.Check(http) ?? await ReadForm(http.Request);
    }

    public override Task Show(HttpContext http, Problem problem)
    {
        var back = Urls.Here(http.Request);
        var elsewhere = problem.Code switch
        {
            "unauthenticated" => Urls.SignIn(back),
            "password_change_required" => Urls.Password(back),
            _ => null,
        };
        return elsewhere is null ? ErrorPage.Show(http, problem) : TypedResults.Redirect(elsewhere).ExecuteAsync(http);
    }

    protected abstract ValueTask<Refusal?> Admit(Caller? caller, HttpContext http, RouteGuard guard);

    /// <summary>Read here, because the antiforgery check would report a body that is too large as a missing token.</summary>
    private static async Task<Refusal?> ReadForm(HttpRequest request)
    {
        try
        {
            request.Form = HttpMethods.IsPost(request.Method) && request.HasFormContentType ? await request.ReadFormAsync() : FormCollection.Empty;
            return null;
        }
        catch (Exception unreadable) when (unreadable is InvalidDataException or NotSupportedException or (IOException and not BadHttpRequestException))
        {
            return Refusal.Invalid("form", "It could not be read. Go back, reload the page and try again.");
        }
    }
}

internal sealed class ForAnyone : PageRequirement
{
    public override string Name => "anyone";

    protected override ValueTask<Refusal?> Admit(Caller? caller, HttpContext http, RouteGuard guard) => default;
}

/// <param name="gateName">That of a property of <see cref="Gates"/>.</param>
internal sealed class ForGate(string gateName) : PageRequirement
{
    public Gate Gate { get; } = (Gate)typeof(Gates).GetProperty(gateName)!.GetValue(null)!;

    public override string Name => Gate.Name;

    protected override ValueTask<Refusal?> Admit(Caller? caller, HttpContext http, RouteGuard guard) => new(caller is null ? Refusal.Unauthenticated : Gate.Admit(caller));
}

/// <summary>A permission in the workspace that {workspaceId} names. On a handler, it is asked for besides the page's.</summary>
internal sealed class ForPermission(string permission) : PageRequirement
{
    public override string Name => permission;

    public Refusal? Admit(HttpContext http) => http.Features.GetRequiredFeature<Authority>().Require(permission, changes: HttpMethods.IsPost(http.Request.Method));

    protected override async ValueTask<Refusal?> Admit(Caller? caller, HttpContext http, RouteGuard guard)
    {
        if (caller is null)
        {
            return Refusal.Unauthenticated;
        }

        http.Features.Set(await guard.Standings.AuthorityOf(caller, (string)http.Request.RouteValues["workspaceId"]!));
        return Admit(http);
    }
}

/// <inheritdoc cref="WebConsole.AllowBrowsers"/>
internal sealed class ForBrowsers : RouteRequirement
{
    public override string Name => "anyone";

    public override ValueTask<Refusal?> Admit(HttpContext http, RouteGuard guard) => default;

    public override Task Show(HttpContext http, Problem problem) => ErrorPage.IsWanted(http) ? ErrorPage.Show(http, problem) : base.Show(http, problem);
}

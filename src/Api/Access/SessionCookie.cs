namespace Workspaces.Api;

/// <summary>A browser's session: the same token as a bearer's, in a cookie that scripts and other hosts never see.</summary>
internal static class SessionCookie
{
    private const string PlainName = "workspaces_session";

    /// <summary>Browsers take a cookie with this prefix only from the host itself, so a sibling subdomain cannot plant one.</summary>
    private const string SecureName = "__Host-" + PlainName;

    public static void Set(HttpContext http, string token)
    {
        var options = Options(http);
        options.MaxAge = Session.MaxLifetime;
        http.Response.Headers.CacheControl = "no-store";
        http.Response.Cookies.Append(Name(http), token, options);
    }

    public static void Clear(HttpContext http) => http.Response.Cookies.Delete(Name(http), Options(http));

    /// <summary>Null unless the cookie holds a session token. It may have ended.</summary>
    public static Token? Read(HttpContext http) => Token.Parse(Value(http)) is { Kind: TokenKind.Session } token ? token : null;

    public static string? Value(HttpContext http) => http.Request.Headers.Cookie.Count > 0 ? http.Request.Cookies[Name(http)] : null;

    private static bool IsSecure(HttpContext http) => http.Request.IsHttps || http.RequestServices.GetRequiredService<PublicUrl>().IsHttps;

    private static string Name(HttpContext http) => IsSecure(http) ? SecureName : PlainName;

    private static CookieOptions Options(HttpContext http) => new() { HttpOnly = true, SameSite = SameSiteMode.Lax, Secure = IsSecure(http), Path = "/" };
}

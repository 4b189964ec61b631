namespace Workspaces.Api;

/// <summary>Finds the credential in a request.</summary>
internal static class Credentials
{
    private const string Scheme = "Bearer ";

    public static ValueTask<Result<Caller>> Authenticate(HttpContext http, Callers callers) => Bearer(http.Request) is { } token
        ? callers.Authenticate(token, http.Request.Headers["X-On-Behalf-Of"])
        : new(Refusal.Unauthenticated);

    public static Token? Bearer(HttpRequest request) =>
        request.Headers.Authorization is [{ } header] && header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            ? Token.Parse(header.AsSpan(Scheme.Length).Trim())
            : null;
}

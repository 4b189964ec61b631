using Microsoft.Net.Http.Headers;

namespace Workspaces.Api;

/// <summary>Lets a request reach its handler only if the route's declared requirement admits it.</summary>
internal sealed partial class RouteGuard(RequestDelegate next, Callers callers, Standings standings, ILogger<RouteGuard> logger)
{
    private static readonly Refusal Undeclared = Refusal.Forbidden("undeclared_route", "This route declares no permission, so nobody may use it.");

    public Callers Callers => callers;

    public Standings Standings => standings;

    public async Task InvokeAsync(HttpContext http)
    {
        // Anything but a RouteEndpoint is routing's own answer: 404, 405 or 415.
        if (http.GetEndpoint() is RouteEndpoint endpoint)
        {
            var requirement = RouteRequirement.Of(http);
            if (requirement is null)
            {
                LogUndeclared(endpoint.DisplayName);
            }

            if ((requirement is null ? Undeclared : await requirement.Admit(http, this) ?? Charset(http.Request)) is { } refusal)
            {
                await ErrorHandling.Refuse(http, refusal);
                return;
            }
        }

        await next(http);
    }

    /// <summary>JSON is UTF-8. The framework would fail on a charset that it does not know, and on any in quotes.</summary>
    private static Refusal? Charset(HttpRequest request)
    {
        if (request.ContentType is not { } header || !header.Contains(';') || !request.HasJsonContentType())
        {
            return null;
        }

        var type = MediaTypeHeaderValue.Parse(header);
        request.ContentType = type.MediaType.Value;
        return type.Charset.HasValue && !HeaderUtilities.RemoveQuotes(type.Charset).Equals("utf-8", StringComparison.OrdinalIgnoreCase)
            ? Refusal.Invalid("Content-Type", "JSON must be in UTF-8. Write charset=utf-8, or leave the charset out.")
            : null;
    }

    [LoggerMessage(LogLevel.Error, "{Route} declares no permission, and was refused")]
    private partial void LogUndeclared(string? route);
}

using Workspaces.Silo;

namespace Workspaces.Api;

internal static class Health
{
    public static void MapHealth(this WebApplication app)
    {
        var health = app.MapGroup("").AllowAnyone().WithMetadata(new NeverShedAttribute());
        health.MapHealthChecks("/healthz", new() { Predicate = _ => false });
        health.MapHealthChecks("/readyz", new() { Predicate = check => check.Tags.Contains(Node.Ready) });
    }
}

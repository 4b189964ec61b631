namespace Workspaces.Api;

/// <summary>The OpenID AuthZEN Authorization API 1.0.</summary>
internal static class CheckEndpoints
{
    private const string Root = "/access/v1";

    public static void MapChecks(this WebApplication app)
    {
        var access = app.MapGroup(Root).WithTags("Checks").Allow(Gates.Checks);
        var evaluator = new Evaluator(app.Services.GetRequiredService<Checker>());
        access.MapPost("/evaluation", (HttpRequest request) => evaluator.One(request.HttpContext))
            .Reads<EvaluationRequest>().Produces<DecisionBody>().Named("evaluate", "May this user do this here?");
        access.MapPost("/evaluations", (HttpRequest request) => evaluator.Many(request.HttpContext))
            .Reads<BatchRequest>().Produces<BatchBody>().Named("evaluateMany", "Ask up to 1,000 checks at once");
        access.MapSearches();
        app.MapGet("/.well-known/authzen-configuration", Discover).WithTags("Checks").AllowAnyone().Named("discover", "Where the AuthZEN endpoints are");
    }

    /// <summary>
    /// Describes a body that the handler reads itself. Routing would answer a wrong content type with 415 if it knew
    /// the type, and AuthZEN asks for 400, so only the API reference is told.
    /// </summary>
    public static RouteHandlerBuilder Reads<TBody>(this RouteHandlerBuilder route) => route.AddOpenApiOperationTransformer(async (operation, context, cancellation) =>
        operation.RequestBody = await Reference.JsonBody<TBody>(context, cancellation));

    private static Ok<Dictionary<string, string>> Discover(PublicUrl url) => TypedResults.Ok(new Dictionary<string, string>
    {
        ["policy_decision_point"] = url.Value,
        ["access_evaluation_endpoint"] = url.Of($"{Root}/evaluation"),
        ["access_evaluations_endpoint"] = url.Of($"{Root}/evaluations"),
        ["search_subject_endpoint"] = url.Of($"{Root}/search/subject"),
        ["search_resource_endpoint"] = url.Of($"{Root}/search/resource"),
        ["search_action_endpoint"] = url.Of($"{Root}/search/action"),
    });
}

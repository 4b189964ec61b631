namespace Workspaces.Api;

/// <summary>The OpenID AuthZEN Authorization API 1.0.</summary>
internal static class CheckEndpoints
{
    private const string Root = "/access/v1";

    public static void MapChecks(this WebApplication app)
    {
        var access = app.MapGroup(Root).WithTags("Checks").Allow(Gates.Checks);
        access.MapPost("/evaluation", Evaluate).Reads<EvaluationRequest>().Named("evaluate", "May this user do this here?");
        access.MapPost("/evaluations", EvaluateMany).Reads<BatchRequest>().Produces<BatchBody>().Named("evaluateMany", "Ask up to 1,000 checks at once");
        access.MapSearches();
        app.MapGet("/.well-known/authzen-configuration", Discover).WithTags("Checks").AllowAnyone().Named("discover", "Where the AuthZEN endpoints are");
    }

    /// <summary>
    /// Describes a body that the handler reads itself. Routing would answer a wrong content type with 415 if it knew
    /// the type, and AuthZEN asks for 400, so only the API reference is told.
    /// </summary>
    public static RouteHandlerBuilder Reads<TBody>(this RouteHandlerBuilder route) => route.AddOpenApiOperationTransformer(async (operation, context, cancellation) =>
        operation.RequestBody = await Reference.JsonBody<TBody>(context, cancellation));

    private static async Task<Ok<DecisionBody>> Evaluate(HttpRequest request, Call call, Checker checker)
    {
        var (subject, question, _) = await JsonPart.ReadBody(request, EvaluationReader.Single);
        CheckRules.MayAskAbout(call.Caller, subject).ThrowIfAny();
        return TypedResults.Ok(DecisionBody.Of((await checker.Decide(subject, [question], Narrowing.Of(call.Caller)))[0]));
    }

    private static async Task<IResult> EvaluateMany(HttpRequest request, Call call, Checker checker)
    {
        var (items, stopOn, isSingle) = await JsonPart.ReadBody(request, EvaluationReader.Many);
        var bySubject = items.Index().Where(each => each.Item.Mistake is null).GroupBy(each => each.Item.Subject).ToArray();
        foreach (var group in bySubject)
        {
            CheckRules.MayAskAbout(call.Caller, group.Key).ThrowIfAny();
        }

        var answers = Array.ConvertAll(items, item => item.Mistake is null ? null! : DecisionBody.Of(item.Mistake));
        await Task.WhenAll(bySubject.Select(async group =>
        {
            var decisions = await checker.Decide(group.Key, [.. group.Select(each => each.Item.Question)], Narrowing.Of(call.Caller));
            foreach (var ((index, _), decision) in group.Zip(decisions))
            {
                answers[index] = DecisionBody.Of(decision);
            }
        }));

        var last = Array.FindIndex(answers, answer => answer.Decision == stopOn);
        return isSingle ? TypedResults.Ok(answers[0]) : TypedResults.Ok(new BatchBody(last < 0 ? answers : answers[..(last + 1)]));
    }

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

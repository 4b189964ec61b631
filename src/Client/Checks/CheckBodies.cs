using System.Text.Json.Serialization;

namespace Workspaces.Client;

internal sealed record DecisionBody(bool Decision, DecisionContext? Context = null)
{
    public Decision ToDecision() => new() { Allowed = Decision, Reason = Context?.Reason };
}

internal sealed record DecisionContext(string? Reason = null);

internal sealed record BatchBody(DecisionBody[] Evaluations);

internal sealed record SearchBody(SearchResult[] Results, SearchPage? Page = null);

internal sealed record SearchResult(string? Id = null, string? Name = null);

internal sealed record SearchPage([property: JsonPropertyName("next_token")] string? NextToken = null);

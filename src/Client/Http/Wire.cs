using System.Text.Json.Serialization;

namespace Workspaces.Client;

/// <summary>Generated, so that the client also works in an application that has JSON reflection switched off.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(ProblemBody))]
[JsonSerializable(typeof(DecisionBody))]
[JsonSerializable(typeof(BatchBody))]
[JsonSerializable(typeof(SearchBody))]
[JsonSerializable(typeof(NewUser))]
[JsonSerializable(typeof(NewWorkspace))]
[JsonSerializable(typeof(NewInvitation))]
[JsonSerializable(typeof(NewServiceKey))]
[JsonSerializable(typeof(Page<WorkspaceUser>))]
[JsonSerializable(typeof(Page<Workspace>))]
[JsonSerializable(typeof(Page<Membership>))]
[JsonSerializable(typeof(Page<WorkspaceMember>))]
[JsonSerializable(typeof(Page<Invitation>))]
[JsonSerializable(typeof(IssuedInvitation))]
[JsonSerializable(typeof(AcceptedInvitation))]
[JsonSerializable(typeof(IssuedServiceKey))]
[JsonSerializable(typeof(WorkspaceEvent))]
internal sealed partial class Wire : JsonSerializerContext
{
    public static JsonNode Write<T>(T body) => JsonSerializer.SerializeToNode(body, typeof(T), Default)!;

    public static T Read<T>(ReadOnlySpan<byte> json) => (T?)JsonSerializer.Deserialize(json, typeof(T), Default) ?? throw new JsonException("The body is null.");
}

internal sealed record Page<T>(T[] Items, string? NextCursor = null);

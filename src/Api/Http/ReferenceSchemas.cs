using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Microsoft.OpenApi;

namespace Workspaces.Api;

/// <summary>
/// What the wire types cannot tell the OpenAPI generator. Requests are read as nullable text, so that a mistake gets a
/// message of ours; here they get back their required fields and their choices.
/// </summary>
internal static class ReferenceSchemas
{
    private static readonly string[] GrantableRoles = [.. NamesOf<Role>().Where(role => role != "owner")];

    private static readonly Dictionary<(Type Body, string Field), string[]> FieldChoices = new()
    {
        [(typeof(MemberRequest), "role")] = GrantableRoles,
        [(typeof(InvitationRequest), "role")] = GrantableRoles,
        [(typeof(UserRequest), "kind")] = NamesOf<UserKind>(),
        [(typeof(NewUserRequest), "kind")] = NamesOf<UserKind>(),
        [(typeof(HostAccessBody), "mode")] = ["allow_all", "deny_all"],
        [(typeof(ApiKeyRequest), "scopes")] = ["read", "write"],
        [(typeof(ServiceKeyRequest), "scopes")] = ["check", "provision", "delegate"],
        [(typeof(BatchOptions), "evaluations_semantic")] = ["execute_all", "deny_on_first_deny", "permit_on_first_permit"],
    };

    public static Task Describe(OpenApiSchema schema, JsonTypeInfo info)
    {
        var type = Nullable.GetUnderlyingType(info.Type) ?? info.Type;
        if (type == typeof(DateTimeOffset))
        {
            // A converter of our own hides its shape.
            schema.Type = type == info.Type ? JsonSchemaType.String : JsonSchemaType.String | JsonSchemaType.Null;
        }
        else if (type.IsEnum)
        {
            schema.Type = JsonSchemaType.String;
        }
        else if (type == typeof(Stream))
        {
            // Every stream of ours is CSV, which is text.
            schema.Format = null;
        }
        else if (info.Kind == JsonTypeInfoKind.Object)
        {
            DescribeObject(schema, info);
        }

        return Task.CompletedTask;
    }

    /// <summary>Null for a parameter that is plain text.</summary>
    public static OpenApiSchema? OfParameter(string? operation, string? name) => (operation, name) switch
    {
        (_, "limit") => new() { Type = JsonSchemaType.Integer, Minimum = "1", Maximum = $"{Limits.MaxPageSize}" },
        (_, "from" or "to") => new() { Type = JsonSchemaType.String, Format = "date-time" },
        ("listUsers", "status") => OneOf(NamesOf<UserStatus>()),
        ("listUsers", "sort") => OneOf(NamesOf<UserSort>().SelectMany(sort => new[] { sort, $"-{sort}" })),
        ("importMembers", "mode") => OneOf(NamesOf<ImportMode>()),
        ("importMembers", "dryRun" or "resend") => new() { Type = JsonSchemaType.Boolean },
        _ => null,
    };

    public static void Require(OpenApiSchema schema, params string[] fields)
    {
        foreach (var field in fields)
        {
            (schema.Required ??= new HashSet<string>()).Add(field);
            if (schema.Properties![field] is OpenApiSchema property)
            {
                property.Type &= ~JsonSchemaType.Null;
            }
        }
    }

    private static void DescribeObject(OpenApiSchema schema, JsonTypeInfo info)
    {
        // Answers may gain fields, and a generated client must not reject them.
        schema.AdditionalPropertiesAllowed = true;
        if (info.Type.Name.EndsWith("Request", StringComparison.Ordinal))
        {
            Require(schema, [.. schema.Required ?? Enumerable.Empty<string>()]);
        }
        else if (info.Type == typeof(UserWithLinkBody) || info.Type == typeof(WorkspaceSettings))
        {
            // Their constructors do not show which fields are always there.
            schema.Required = info.Properties.Where(property => property.ShouldSerialize is null).Select(property => property.Name).ToHashSet();
        }

        foreach (var (name, property) in schema.Properties ?? new Dictionary<string, IOpenApiSchema>())
        {
            if (FieldChoices.TryGetValue((info.Type, name), out var choices) && (property.Items ?? property) is OpenApiSchema text)
            {
                (text.Type, text.Enum) = (JsonSchemaType.String, OneOf(choices).Enum);
            }
        }
    }

    private static OpenApiSchema OneOf(IEnumerable<string> choices) => new() { Type = JsonSchemaType.String, Enum = [.. choices.Select(choice => (JsonNode)choice)] };

    private static string[] NamesOf<T>()
        where T : struct, Enum => [.. Enum.GetValues<T>().Select(choice => choice.Spell())];
}

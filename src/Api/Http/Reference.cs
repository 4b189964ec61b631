using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Scalar.AspNetCore;

namespace Workspaces.Api;

/// <summary>The OpenAPI document, and a page to browse it that loads nothing from elsewhere.</summary>
internal static class Reference
{
    public const string Path = "/reference";

    private const string Bearer = "bearer";

    public static void AddReference(this WebApplicationBuilder builder) => builder.Services.AddOpenApi(openApi =>
    {
        openApi.AddDocumentTransformer((document, _, _) => Describe(document));
        openApi.AddOperationTransformer(Describe);
        openApi.AddSchemaTransformer((schema, context, _) => Describe(schema, context.JsonTypeInfo.Type));
    });

    public static void MapReference(this WebApplication app)
    {
        var pages = app.MapGroup("").AllowAnyone();
        pages.MapOpenApi();
        pages.MapScalarApiReference(Path, scalar => scalar.WithTitle("Workspaces API").DisableDefaultFonts().DisableTelemetry().DisableAgent().DisableMcp().HideDeveloperTools());
    }

    /// <summary>The description of a JSON body that a handler reads itself.</summary>
    public static async Task<IOpenApiRequestBody> JsonBody<TBody>(OpenApiOperationTransformerContext context, CancellationToken cancellationToken) => new OpenApiRequestBody
    {
        Required = true,
        Content = new Dictionary<string, OpenApiMediaType>
        {
            ["application/json"] = new() { Schema = await context.GetOrCreateSchemaAsync(typeof(TBody), null, cancellationToken) },
        },
    };

    private static Task Describe(OpenApiDocument document)
    {
        document.Info = new() { Title = "Workspaces", Version = "1", Description = "Users, workspaces, roles and permission checks for a multi-tenant application." };
        document.Servers = [];
        document.AddComponent<IOpenApiSecurityScheme>(Bearer, new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = Bearer,
            Description = "A session token, a personal API key or a service key.",
        });
        return Task.CompletedTask;
    }

    private static async Task Describe(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellationToken)
    {
        var document = context.Document!;
        if (RouteRequirement.Of(context.Description.ActionDescriptor.EndpointMetadata) is CallerRequirement requirement)
        {
            operation.Security = [new() { [new(Bearer, document)] = [] }];
            operation.Description = $"{operation.Description} Needs: `{requirement.Name}`.".Trim();
        }

        foreach (var limit in (operation.Parameters ?? []).OfType<OpenApiParameter>().Where(parameter => parameter.Name == "limit"))
        {
            limit.Schema = new OpenApiSchema { Type = JsonSchemaType.Integer, Minimum = "1", Maximum = $"{Limits.MaxPageSize}" };
        }

        document.AddComponent(nameof(Problem), await context.GetOrCreateSchemaAsync(typeof(Problem), null, cancellationToken));
        (operation.Responses ??= [])["default"] = new OpenApiResponse
        {
            Description = "A refusal or an outage.",
            Content = new Dictionary<string, OpenApiMediaType> { [Problem.ContentType] = new() { Schema = new OpenApiSchemaReference(nameof(Problem), document) } },
        };
    }

    /// <summary>A converter of our own hides a type's shape from the generator.</summary>
    private static Task Describe(OpenApiSchema schema, Type type)
    {
        if (type == typeof(DateTimeOffset) || type == typeof(DateTimeOffset?))
        {
            schema.Type = type == typeof(DateTimeOffset) ? JsonSchemaType.String : JsonSchemaType.String | JsonSchemaType.Null;
        }

        return Task.CompletedTask;
    }
}

using Workspaces.ChatJobs;

// Your application would call builder.Services.AddWorkspaces(builder.Configuration.GetSection("Workspaces")) instead.
using var service = new SampleService();
var (url, key) = await service.Start();

var builder = WebApplication.CreateBuilder(args);
builder.WebHost.UseUrls(builder.Configuration["urls"] ?? "http://localhost:5080");
builder.Services.AddWorkspaces(options => (options.Url, options.Token) = (url, key));
builder.Services.AddSampleSignIn();
builder.Services.AddValidation().AddProblemDetails();

var app = builder.Build();
app.UseDefaultFiles().UseStaticFiles();

var api = app.MapGroup("/api").AddEndpointFilter(PassOnRefusals);
api.MapSampleSignIn();
api.MapGroup("/workspaces/{workspaceId}").MapContent().MapLiveUpdates().MapSettings();
api.MapGroup("/personal/{personalId}").MapContent().MapLiveUpdates();

await SampleData.Provision(app.Services.GetRequiredService<WorkspacesClient>());
await app.StartAsync();
Console.WriteLine($"""
    ChatJobs is ready at {app.Urls.First()}
    Its Workspaces service is at {url} (sign in as admin with {service.Password}). Everything is deleted when it stops.
    """);
await app.WaitForShutdownAsync();

// What the service refuses a handler, the page gets with the same code.
static async ValueTask<object?> PassOnRefusals(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
{
    try
    {
        return await next(context);
    }
    catch (WorkspacesException refused)
    {
        return Results.Problem(refused.Message, statusCode: refused.Status is >= 400 and < 500 ? refused.Status : 503, extensions: [new("code", refused.Code)]);
    }
}

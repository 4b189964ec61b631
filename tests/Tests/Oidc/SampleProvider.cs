using System.Security.Claims;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Logging;
using OpenIddict.Abstractions;
using static OpenIddict.Server.OpenIddictServerEvents;

namespace Workspaces.Tests;

/// <summary>Who signs in at a <see cref="SampleProvider"/>.</summary>
/// <param name="Verified">The claim email_verified, which null leaves out.</param>
/// <param name="OnlyInUserInfo">The ID token has the subject alone.</param>
public sealed record Visitor(string Subject, string? Email, bool? Verified = true, string? Name = null, bool OnlyInUserInfo = false);

/// <summary>A real OpenID provider on a loopback port: OpenIddict, which insists on PKCE and the client's secret.</summary>
public sealed class SampleProvider : IAsyncDisposable
{
    public const string Secret = "sample client secret";

    private readonly WebApplication app;

    /// <param name="issuer">What it calls itself, if not its own address.</param>
    public SampleProvider(string? issuer = null)
    {
        var builder = WebApplication.CreateSlimBuilder(["--hostBuilder:reloadConfigOnChange=false"]);
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Logging.ClearProviders();
        builder.Services.AddOpenIddict().AddServer(server =>
        {
            server.Configure(options => options.Issuer = issuer is null ? null : new(issuer));
            server.EnableDegradedMode().AllowAuthorizationCodeFlow().RequireProofKeyForCodeExchange().RegisterScopes("email", "profile");
            server.SetAuthorizationEndpointUris("authorize").SetTokenEndpointUris("token").SetUserInfoEndpointUris("userinfo");
            server.AddEphemeralSigningKey().AddEphemeralEncryptionKey().UseAspNetCore().DisableTransportSecurityRequirement();
            server.AddEventHandler<ValidateAuthorizationRequestContext>(on => on.UseInlineHandler(_ => default));
            server.AddEventHandler<ValidateTokenRequestContext>(on => on.UseInlineHandler(CheckSecret));
            server.AddEventHandler<HandleAuthorizationRequestContext>(on => on.UseInlineHandler(Authorize));
            server.AddEventHandler<HandleUserInfoRequestContext>(on => on.UseInlineHandler(Describe));
        });
        app = builder.Build();
    }

    public string Authority => app.Urls.First();

    /// <summary>Null is someone who declines.</summary>
    public Visitor? Visitor { get; set; }

    public Task Start() => app.StartAsync();

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private static ValueTask CheckSecret(ValidateTokenRequestContext context)
    {
        if (context.Request.ClientSecret != Secret)
        {
            context.Reject("invalid_client");
        }

        return default;
    }

    private ValueTask Authorize(HandleAuthorizationRequestContext context)
    {
        if (Visitor is not { } visitor)
        {
            context.Reject("access_denied");
            return default;
        }

        var identity = new ClaimsIdentity("sample").SetClaim("sub", visitor.Subject).SetScopes(context.Request.GetScopes());
        if (!visitor.OnlyInUserInfo)
        {
            identity.SetClaim("email", visitor.Email).SetClaim("email_verified", visitor.Verified).SetClaim("name", visitor.Name);
        }

        context.SignIn(new(identity.SetDestinations(_ => ["id_token"])));
        return default;
    }

    private ValueTask Describe(HandleUserInfoRequestContext context)
    {
        (context.Email, context.EmailVerified) = (Visitor!.Email, Visitor.Verified);
        return default;
    }
}

/// <summary>
/// The service with five providers: "strict" has the defaults, "open" signs people up into the workspace "lobby",
/// "trusted" is another issuer whose addresses count as verified, and "mistyped" and "down" are broken.
/// </summary>
public sealed class OidcService : TestService
{
    private readonly SampleProvider first = new();
    private readonly SampleProvider second = new();

    /// <summary>On a busy machine, a provider's first answer can take longer than the service would wait.</summary>
    public OidcService() => ConfigureServices = services => services.ConfigureAll<OpenIdConnectOptions>(options => options.BackchannelTimeout = TimeSpan.FromSeconds(80));

    public override async ValueTask InitializeAsync()
    {
        await Task.WhenAll(first.Start(), second.Start());
        Add("strict", first.Authority, ("DisplayName", "Strict & Co"));
        Add("open", first.Authority, ("AllowSignUp", "true"), ("JoinWorkspace", "lobby"));
        Add("trusted", second.Authority, ("TrustEmail", "true"));
        Add("mistyped", first.Authority, ("ClientSecret", "not the secret"));
        Add("down", $"{first.Authority}/nothing-here");
        await base.InitializeAsync();
        await Key.Post("workspaces", new { id = "lobby", name = "Lobby", ownerId = await Key.Provision() }).Expect(201);
    }

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        await first.DisposeAsync();
        await second.DisposeAsync();
    }

    /// <summary>Follows the redirects as far as our callback.</summary>
    /// <returns>A browser with the cookies that it was given, and the path and query that it is sent to.</returns>
    public async Task<(ApiClient Browser, string Callback)> Visit(string provider, Visitor? visitor, string returnUrl = "")
    {
        first.Visitor = second.Visitor = visitor;
        var start = await Anonymous.Get($"/auth/oidc/{provider}?returnUrl={Uri.EscapeDataString(returnUrl)}").Expect(302);
        var authorize = new Uri(start.Header("Location")!);
        var back = await new ApiClient(() => authorize).Get(authorize.PathAndQuery).Expect(302);
        return (WithCookies(start), new Uri(back.Header("Location")!).PathAndQuery);
    }

    /// <returns>Our callback's answer.</returns>
    public async Task<Reply> SignInAt(string provider, Visitor? visitor, string returnUrl = "")
    {
        var (browser, callback) = await Visit(provider, visitor, returnUrl);
        return await browser.Get(callback);
    }

    public ApiClient WithCookies(Reply reply) => Anonymous.With("Cookie", string.Join("; ", reply.Headers["Set-Cookie"].Select(cookie => cookie.Split(';')[0])));

    private void Add(string name, string authority, params (string Name, string Value)[] more)
    {
        foreach (var (setting, value) in more.Prepend(("Authority", authority)).Prepend(("ClientId", "workspaces")).Prepend(("ClientSecret", SampleProvider.Secret)))
        {
            Settings[$"Oidc:{name}:{setting}"] = value;
        }
    }
}

using System.Text.RegularExpressions;

namespace Workspaces.Api;

/// <summary>One provider under Workspaces:Oidc. A class rather than a record, so that printing it cannot show the secret.</summary>
internal sealed class OidcProvider
{
    public required OidcTerms Terms { get; init; }
    public required string DisplayName { get; init; }
    public required Uri Authority { get; init; }
    public required string ClientId { get; init; }
    public string? ClientSecret { get; init; }

    public string Name => Terms.Provider;

    /// <summary>Where a sign-in button leads. It takes returnUrl.</summary>
    public string StartPath => $"/auth/oidc/{Name}";

    public string CallbackPath => $"{StartPath}/callback";

    /// <summary>Providers differ on the final slash, so it does not count.</summary>
    public bool IsIssuer(string issuer) => Uri.TryCreate(issuer, UriKind.Absolute, out var url) && url.AbsoluteUri.TrimEnd('/') == Authority.AbsoluteUri.TrimEnd('/');
}

/// <summary>The configured providers, in the order of their names.</summary>
internal sealed partial class OidcProviders(IReadOnlyList<OidcProvider> all)
{
    private static readonly string[] Known = ["Authority", "ClientId", "ClientSecret", "DisplayName", "TrustEmail", "AllowSignUp", "JoinWorkspace"];

    public IReadOnlyList<OidcProvider> All => all;

    [GeneratedRegex(@"^[A-Za-z0-9_-]{1,40}\z")]
    private static partial Regex NameShape { get; }

    public static OidcProviders Read(IConfiguration configuration) => new([.. configuration.GetSection("Workspaces:Oidc").GetChildren().Select(Read)]);

    public OidcProvider? Find(string name) => all.FirstOrDefault(provider => provider.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static OidcProvider Read(IConfigurationSection section)
    {
        if (!NameShape.IsMatch(section.Key) || !string.IsNullOrEmpty(section.Value))
        {
            throw new SettingsException(
                $"The setting {section.Path} must be a provider: a name of up to 40 letters, digits, - and _, with settings below it, such as Workspaces:Oidc:google:Authority.");
        }

        if (section.GetChildren().FirstOrDefault(setting => !Known.Contains(setting.Key, StringComparer.OrdinalIgnoreCase)) is { } unknown)
        {
            throw new SettingsException($"The setting {unknown.Path} is not known. A provider has {string.Join(", ", Known)}.");
        }

        var workspace = Value("JoinWorkspace") is not { } id ? (WorkspaceId?)null
            : WorkspaceId.Parse(id) is { } parsed && Flag("AllowSignUp") ? parsed
            : throw Wrong("JoinWorkspace", "a workspace's id, and it needs AllowSignUp to be true");
        return new()
        {
            Terms = new(section.Key.ToLowerInvariant(), Flag("TrustEmail"), Flag("AllowSignUp"), workspace),
            DisplayName = Value("DisplayName") ?? section.Key,
            Authority = Uri.TryCreate(Value("Authority"), UriKind.Absolute, out var url) && url is { Scheme: "https" } or { Scheme: "http", IsLoopback: true }
                ? url
                : throw Wrong("Authority", "the provider's issuer address, with https unless it is on loopback"),
            ClientId = Value("ClientId") ?? throw Wrong("ClientId", "the client id that the provider gave you"),
            ClientSecret = Value("ClientSecret"),
        };

        string? Value(string name) => section[name]?.Trim() is { Length: > 0 } value ? value : null;

        bool Flag(string name) => bool.TryParse(Value(name) ?? "false", out var flag) ? flag : throw Wrong(name, "true or false");

        SettingsException Wrong(string name, string expected) => SettingsException.Wrong($"Oidc:{section.Key}:{name}", Value(name), expected);
    }
}

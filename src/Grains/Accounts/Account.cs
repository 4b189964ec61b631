namespace Workspaces.Grains;

/// <summary>How a user proves who they are. Secrets are here only as hashes.</summary>
[GenerateSerializer, Immutable, Alias("account")]
public sealed record Account
{
    public static Account Empty { get; } = new();

    [Id(0)] public string? PasswordHash { get; init; }

    /// <summary>The password was generated, and has been seen by whoever read the console.</summary>
    [Id(1)] public bool MustChangePassword { get; init; }

    /// <summary>Oldest first.</summary>
    [Id(2)] public ImmutableArray<Session> Sessions { get; init; } = [];

    [Id(3)] public ImmutableArray<ApiKey> Keys { get; init; } = [];

    /// <summary>At most one from each issuer.</summary>
    [Id(4)] public ImmutableArray<OidcIdentity> Identities { get; init; } = [];

    [Id(5)] public SetupLink? SetupLink { get; init; }

    [Id(6)] public EmailLink? EmailLink { get; init; }

    public bool CanSignIn => PasswordHash is not null || !Identities.IsEmpty;
}

namespace Workspaces.Grains;

[GenerateSerializer, Alias("credential-kind")]
public enum CredentialKind
{
    Session,
    ApiKey,
    ServiceKey,

    /// <summary>A service key acting on behalf of a user.</summary>
    Delegated,

    /// <summary>The service itself, or its operator at the command line. No request authenticates as this.</summary>
    System,
}

[Flags, GenerateSerializer, Alias("scopes")]
public enum Scopes
{
    None = 0,
    Read = 1,
    Write = 2,
    Check = 4,
    Provision = 8,
    Delegate = 16,
}

/// <summary>Who is calling. It is made afresh for each request, and again inside each transaction.</summary>
/// <param name="CredentialId">The id of the session or key.</param>
/// <param name="UserId">Null for a service key that acts as itself, and for the system.</param>
[GenerateSerializer, Immutable, Alias("caller")]
public sealed record Caller(
    [property: Id(0)] CredentialKind Credential,
    [property: Id(1)] string CredentialId,
    [property: Id(2)] UserId? UserId)
{
    public static Caller System { get; } = new(CredentialKind.System, "system", null);

    /// <summary>What was presented, so that it can be checked again.</summary>
    [Id(3)] public Token Token { get; init; }

    /// <summary>Those of a personal key, or of a service key that acts as itself.</summary>
    [Id(4)] public Scopes Scopes { get; init; }

    [Id(5)] public WorkspaceId? BoundTo { get; init; }

    /// <summary>Never true of a delegated caller.</summary>
    [Id(6)] public bool Superadmin { get; init; }

    [Id(7)] public bool Passthrough { get; init; }
    [Id(8)] public bool PasswordChangeDue { get; init; }

    /// <summary>The credential's stored time of last use is old enough to be worth a write.</summary>
    [Id(9)] public bool UseIsWorthRecording { get; init; }

    public bool IsReadOnly => Credential == CredentialKind.ApiKey && !Has(Scopes.Write);

    public bool UsesServiceKey => Credential is CredentialKind.ServiceKey or CredentialKind.Delegated;

    public AuditActor Actor => Credential switch
    {
        CredentialKind.System => new("system", CredentialId),
        CredentialKind.ServiceKey => new("service_key", CredentialId),
        _ => new("user", UserId!.Value.Value, Credential == CredentialKind.Session ? null : CredentialId, Superadmin),
    };

    public bool Has(Scopes scope) => (Scopes & scope) != 0;
}

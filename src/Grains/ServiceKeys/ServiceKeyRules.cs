namespace Workspaces.Grains;

/// <summary>A credential of a program rather than a person.</summary>
[GenerateSerializer, Immutable, Alias("service-key")]
public sealed record ServiceKey(
    [property: Id(0)] string Id,
    [property: Id(1)] string Name,
    [property: Id(2)] Scopes Scopes,
    [property: Id(3)] SecretHash Hash,
    [property: Id(4)] DateTimeOffset CreatedAt,
    [property: Id(5)] UserId? CreatedBy)
{
    public const Scopes AllScopes = Scopes.Check | Scopes.Provision | Scopes.Delegate;

    internal AuditEvent Event(string action) => new(action, new("service_key", Id), new { Name, scopes = Scopes.Names() });
}

[GenerateSerializer, Immutable, Alias("create-service-key")]
internal sealed record CreateServiceKey(
    [property: Id(0)] string Id,
    [property: Id(1)] string Name,
    [property: Id(2)] Scopes Scopes,
    [property: Id(3)] SecretHash Hash) : RegistryChange<ServiceKey>
{
    public override Gate Gate => Gates.SuperadminSession;

    public override Outcome<Registry, ServiceKey> Apply(Registry registry, Caller caller, DateTimeOffset now)
    {
        var key = new ServiceKey(Id, Name, Scopes, Hash, now, caller.UserId);
        return registry.ServiceKeys.Count >= Limits.ServiceKeys
            ? Refusal.LimitReached(Limits.ServiceKeys, "service keys")
            : Outcome.Change(registry with { ServiceKeys = registry.ServiceKeys.Add(Id, key) }, key, key.Event(AuditActions.ServiceKeyCreated));
    }
}

[GenerateSerializer, Immutable, Alias("revoke-service-key")]
public sealed record RevokeServiceKey([property: Id(0)] string Id) : RegistryChange<Done>
{
    public override Gate Gate => Gates.Superadmin;

    public override Outcome<Registry, Done> Apply(Registry registry, Caller caller, DateTimeOffset now) => registry.ServiceKeys.TryGetValue(Id, out var key)
        ? Outcome.Change(registry with { ServiceKeys = registry.ServiceKeys.Remove(Id) }, default(Done), key.Event(AuditActions.ServiceKeyRevoked))
        : Refusal.NotFound("service key");
}

public static class ServiceKeys
{
    /// <summary>The token is made here and goes no further than the caller.</summary>
    public static async Task<Result<(ServiceKey Key, string Token)>> CreateServiceKey(this IGrainFactory grains, Caller caller, string name, Scopes scopes)
    {
        var id = Ids.New("svk");
        var (token, hash) = Token.Mint(TokenKind.ServiceKey, id);
        var (key, refusal) = await grains.Platform().Change(caller, new CreateServiceKey(id, name, scopes, hash));
        return new((key, token), refusal);
    }

    /// <summary>Oldest first.</summary>
    public static async Task<Result<Page<ServiceKey>>> ListServiceKeys(this RegistryLease registry, Caller caller, PageRequest page)
    {
        var keys = (await registry.Current()).ServiceKeys.Values.Where(key => Text.Matches(key.Name, page.Search) || Text.Matches(key.Id, page.Search));
        return new(page.Of(keys, key => key.Id), Gates.Superadmin.Admit(caller));
    }
}

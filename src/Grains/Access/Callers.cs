namespace Workspaces.Grains;

/// <summary>Says who presents a token, from memory. It decides nothing about what they may do.</summary>
public sealed class Callers(IGrainFactory grains, RegistryLease registry, Clock clock, IServiceProvider services)
{
    private readonly Residents<UserId, UserState> residents = services.Residents<UserId, UserState>();

    /// <param name="onBehalfOf">The user that a delegating service key names.</param>
    public async ValueTask<Result<Caller>> Authenticate(Token token, string? onBehalfOf = null)
    {
        var caller = token.Kind switch
        {
            TokenKind.ServiceKey => (await registry.Current()).Identify(token),
            TokenKind.Session or TokenKind.ApiKey => await IdentifyUser(token),
            _ => null,
        };

        return caller is null ? Refusal.Unauthenticated : onBehalfOf is null ? caller : await Delegate(caller, onBehalfOf);
    }

    /// <summary>The same caller as they stand now, for a transaction or a long-lived stream to decide by.</summary>
    public ValueTask<Result<Caller>> Refresh(Caller caller) => caller.Credential switch
    {
        CredentialKind.System => new(caller),
        CredentialKind.Delegated => Authenticate(caller.Token, caller.UserId!.Value.Value),
        _ => Authenticate(caller.Token),
    };

    /// <summary>Null when there is no such user.</summary>
    public ValueTask<UserProfile?> ProfileOf(UserId id) =>
        residents.TryRead(id, static (state, _) => UserState.ProfileIn(state), 0, out var profile) ? new(profile) : grains.User(id).Profile();

    /// <summary>Unlike <see cref="Authenticate"/>, this also knows a <see cref="TokenKind.ProxySession"/>.</summary>
    internal ValueTask<Caller?> IdentifyUser(Token token)
    {
        var id = new UserId(token.Holder);
        return residents.TryRead(id, static (state, asked) => Authentication.Identify(state, asked.token, asked.Now), (token, clock.Now), out var caller)
            && caller is not { UseIsWorthRecording: true }
                ? new(caller)
                : grains.User(id).Identify(token);
    }

    private async ValueTask<Result<Caller>> Delegate(Caller key, string onBehalfOf)
    {
        if (!key.Has(Scopes.Delegate))
        {
            return Refusal.InsufficientScope("Only a service key with the scope delegate may send X-On-Behalf-Of.");
        }

        return UserId.Parse(onBehalfOf) is { } id && await ProfileOf(id) is { Status: UserStatus.Active } user
            ? new Caller(CredentialKind.Delegated, key.CredentialId, id) { Token = key.Token, Passthrough = user.Kind == UserKind.Passthrough }
            : Refusal.Unauthenticated with { Detail = "X-On-Behalf-Of must be the id of an active user." };
    }
}

namespace Workspaces.Grains;

/// <summary>Gives the calling session a second token, which is good for forward auth alone and ends with it.</summary>
[GenerateSerializer, Immutable, Alias("attach-proxy-session")]
internal sealed record AttachProxySession([property: Id(0)] SecretHash Hash) : UserChange<Done>
{
    public override Gate Gate => ProxySessions.Gate;

    public override Outcome<UserState, Done> Apply(UserState user, UserScene scene)
    {
        var sessions = user.Account.Sessions.Select(session => session.Id == scene.Caller.CredentialId ? session with { ProxyHash = Hash } : session);
        return Outcome.Change(user with { Account = user.Account with { Sessions = [.. sessions] } }, default(Done));
    }
}

public sealed class ProxySessions(IGrainFactory grains, Callers callers)
{
    internal static Gate Gate { get; } = new("session", Admits.Session | Admits.EvenPassthrough);

    /// <summary>A session always gets the same token, so tabs that ask at once agree, and only the first asking is a write.</summary>
    /// <param name="sessionToken">The text that the caller presented. It goes no further.</param>
    public async Task<Result<string>> Issue(Caller caller, string sessionToken)
    {
        var user = caller.UserId!.Value;
        var (text, hash) = Token.Derive(TokenKind.ProxySession, user.Value, sessionToken);
        var refusal = Gate.Admit(caller);
        if (refusal is null && await callers.IdentifyUser(new(TokenKind.ProxySession, user.Value, hash)) is null)
        {
            refusal = (await grains.User(user).Change(caller, new AttachProxySession(hash))).Refusal;
        }

        return refusal is null ? text : refusal;
    }
}

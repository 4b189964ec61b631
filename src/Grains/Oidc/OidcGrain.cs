using Microsoft.Extensions.Logging;

namespace Workspaces.Grains;

/// <summary>Holds nothing. It makes a sign-up and the seat that comes with it one transaction. Callers use <see cref="OidcSignIn"/>.</summary>
[Alias("oidc-grain"), GrainInterfaceType("oidc")]
public interface IOidcGrain : IGrainWithIntegerKey
{
    [Alias("sign-up")]
    Task<Result<StartedSession>> SignUp(UserId id, OidcAssertion assertion, NewSession session);
}

[GrainType("oidc"), StatelessWorker(1), Reentrant]
internal sealed partial class OidcGrain(Transactions transactions, ILogger<OidcGrain> logger) : Grain, IOidcGrain
{
    public Task<Result<StartedSession>> SignUp(UserId id, OidcAssertion assertion, NewSession session) => transactions.Run(async () =>
    {
        var user = await GrainFactory.User(id).Stage(Caller.System, new SignInWithOidc(assertion, session));
        if (user.Result.Refusal is not null || assertion.Terms.JoinWorkspace is not { } workspace)
        {
            return user;
        }

        // A workspace that is full, archived or gone does not keep people from signing in.
        var seat = await GrainFactory.Workspace(workspace).Stage(Caller.System, new PutMember(id, Role.Viewer));
        if (seat.Result.Refusal is { } refusal)
        {
            LogNotJoined(id, assertion.Terms.Provider, refusal.Detail);
        }

        return user with { Reporters = [.. user.Reporters, .. seat.Reporters] };
    });

    [LoggerMessage(LogLevel.Warning, "{User} signed up, but did not join Workspaces:Oidc:{Provider}:JoinWorkspace. {Reason}")]
    private partial void LogNotJoined(UserId user, string provider, string reason);
}

/// <param name="User">The account concerned, even when it was refused. Null when there is none.</param>
public sealed record OidcOutcome(UserId? User, Result<string> Token);

public static class OidcSignIn
{
    /// <summary>For an assertion whose signature, audience and nonce have been checked.</summary>
    public static async Task<OidcOutcome> SignInWithOidc(this IGrainFactory grains, OidcAssertion assertion, Device? device)
    {
        // Of two first sign-ins at once, one loses the race for the names, and then finds the winner's account.
        var outcome = await Try(grains, assertion, device);
        return outcome.Token.Refusal?.Code is "identity_taken" or "email_taken" ? await Try(grains, assertion, device) : outcome;
    }

    private static async Task<OidcOutcome> Try(IGrainFactory grains, OidcAssertion assertion, Device? device)
    {
        var email = assertion.Email is { } address ? await grains.Claim(address).Read() : NameClaim.Free;
        var existing = Grains.SignInWithOidc.Candidate(assertion, await grains.Claim(assertion.Identity.Name).Read(), email);
        var id = existing ?? UserId.New();
        var (token, hash) = Token.Mint(TokenKind.Session, id.Value);
        var (_, refusal) = existing is null
            ? await grains.GetGrain<IOidcGrain>(0).SignUp(id, assertion, new(hash, device))
            : await grains.User(id).Change(Caller.System, new SignInWithOidc(assertion, new(hash, device)));
        return refusal is null ? new(id, token) : new(existing, refusal);
    }
}

namespace Workspaces.Grains;

/// <summary>Which of a user's credentials a token is. Suspension stops them all.</summary>
internal static class Authentication
{
    /// <summary>A match counts as a use of the credential.</summary>
    public static Caller? Identify(UserState? state, Token token, DateTimeOffset now)
    {
        if (UserState.ProfileIn(state) is not { Status: UserStatus.Active } user || Find(state!.Account, token, now) is not { } found)
        {
            return null;
        }

        return new(found.Key is null ? CredentialKind.Session : CredentialKind.ApiKey, found.Id, user.Id)
        {
            Token = token,
            Scopes = found.Key?.Scopes ?? Scopes.None,
            BoundTo = found.Key?.WorkspaceId,
            Superadmin = user.Superadmin,
            Passthrough = user.Kind == UserKind.Passthrough,
            PasswordChangeDue = state.Account.MustChangePassword,
            UseIsWorthRecording = found.Usage.Note(now),
        };
    }

    /// <summary>A user has at most 100 of each kind, so this is at most 100 comparisons of two integers.</summary>
    public static (string Id, Usage Usage, ApiKey? Key)? Find(Account account, Token token, DateTimeOffset now)
    {
        var hash = token.Hash;
        foreach (var session in token.Kind is TokenKind.Session or TokenKind.ProxySession ? account.Sessions : [])
        {
            if ((token.Kind == TokenKind.Session ? session.Hash : session.ProxyHash) == hash && now < session.ExpiresAt)
            {
                return (session.Id, session.Usage, null);
            }
        }

        foreach (var key in token.Kind == TokenKind.ApiKey ? account.Keys : [])
        {
            if (key.Hash == hash && !key.HasExpired(now))
            {
                return (key.Id, key.Usage, key);
            }
        }

        return null;
    }
}

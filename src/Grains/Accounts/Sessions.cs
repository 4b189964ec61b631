namespace Workspaces.Grains;

internal static class Sessions
{
    /// <summary>Every way of signing in ends here. Past the limit, the oldest session ends.</summary>
    /// <param name="method">How they proved who they are, for the audit log.</param>
    /// <param name="earlier">What else the user did in the same change.</param>
    public static Outcome<UserState, StartedSession> Start(UserState user, SecretHash hash, DateTimeOffset now, string method, params AuditEvent[] earlier)
    {
        var session = new Session(Ids.New("ses"), hash, now, now);
        var kept = user.Account.Sessions.Where(old => now < old.ExpiresAt).TakeLast(Limits.SessionsForUser - 1);
        AuditEvent[] events = [.. earlier, new(AuditActions.AuthSignedIn, user.Id, new { sessionId = session.Id, method })];
        return Outcome.Change(
            user with { Profile = user.Profile with { LastLoginAt = now }, Account = user.Account with { Sessions = [.. kept, session] } },
            new StartedSession(session.ExpiresAt, user.Account.MustChangePassword),
            [.. events.Select(happened => happened with { By = AuditActor.Of(user.Id) })]);
    }
}

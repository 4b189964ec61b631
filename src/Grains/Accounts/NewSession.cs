namespace Workspaces.Grains;

[GenerateSerializer, Immutable, Alias("started-session")]
public sealed record StartedSession([property: Id(0)] DateTimeOffset ExpiresAt, [property: Id(1)] bool MustChangePassword);

/// <summary>A session to start. Its token was made by whoever will hand it over.</summary>
[GenerateSerializer, Immutable, Alias("new-session")]
public sealed record NewSession([property: Id(0)] SecretHash Hash, [property: Id(1)] Device? Device)
{
    /// <summary>Every way of signing in ends here. Past the limit, the oldest session ends.</summary>
    /// <param name="method">How they proved who they are, for the audit log.</param>
    /// <param name="earlier">What else the user did in the same change.</param>
    internal Outcome<UserState, StartedSession> Start(UserState user, DateTimeOffset now, string method, params AuditEvent[] earlier)
    {
        var session = new Session(Ids.New("ses"), Hash, now, now) { Device = Device };
        session.Usage.Note(now);
        var kept = user.Account.Sessions.Where(old => now < old.ExpiresAt).TakeLast(Limits.SessionsForUser - 1);
        AuditEvent[] events = [.. earlier, new(AuditActions.AuthSignedIn, user.Id, new { sessionId = session.Id, method, Device?.Address })];
        return Outcome.Change(
            user with { Profile = user.Profile with { LastLoginAt = now }, Account = user.Account with { Sessions = [.. kept, session] } },
            new StartedSession(session.ExpiresAt, user.Account.MustChangePassword),
            [.. events.Select(happened => happened with { By = AuditActor.Of(user.Id) })]);
    }
}

namespace Workspaces.Grains;

[GenerateSerializer, Immutable, Alias("started-session")]
public sealed record StartedSession([property: Id(0)] DateTimeOffset ExpiresAt, [property: Id(1)] bool MustChangePassword);

/// <summary>Signs in someone whose password was found to match <paramref name="PasswordHash"/>, unless it has changed since.</summary>
[GenerateSerializer, Immutable, Alias("start-session")]
public sealed record StartSession([property: Id(0)] string PasswordHash, [property: Id(1)] SecretHash Hash) : UserChange<StartedSession>
{
    public static Refusal WrongLogin { get; } = Refusal.Unauthenticated with { Detail = "The login or the password is wrong." };

    public override Gate Gate => Gates.SystemOnly;

    public override Outcome<UserState, StartedSession> Apply(UserState user, UserScene scene)
    {
        if (user.Profile.Status != UserStatus.Active || user.Account.PasswordHash != PasswordHash)
        {
            return WrongLogin;
        }

        var session = new Session(Ids.New("ses"), Hash, scene.Now, scene.Now);
        var kept = user.Account.Sessions.Where(old => scene.Now < old.ExpiresAt).TakeLast(Limits.SessionsForUser - 1);
        return Outcome.Change(
            user with { Profile = user.Profile with { LastLoginAt = scene.Now }, Account = user.Account with { Sessions = [.. kept, session] } },
            new StartedSession(session.ExpiresAt, user.Account.MustChangePassword),
            new AuditEvent(AuditActions.AuthSignedIn, user.Id, new { sessionId = session.Id }) { By = new("user", user.Id.Value) });
    }
}

/// <summary>Ends the session that calls.</summary>
[GenerateSerializer, Immutable, Alias("sign-out")]
public sealed record SignOut : UserChange<Done>
{
    public override Gate Gate => Gates.AnySession;

    public override Outcome<UserState, Done> Apply(UserState user, UserScene scene) => Outcome.Change(
        user with { Account = user.Account with { Sessions = user.Account.Sessions.RemoveAll(session => session.Id == scene.Caller.CredentialId) } },
        default(Done),
        new AuditEvent(AuditActions.AuthSignedOut, user.Id, new { sessionId = scene.Caller.CredentialId }));
}

/// <summary>Slides a session's expiry.</summary>
[GenerateSerializer, Immutable, Alias("record-use")]
internal sealed record RecordUse([property: Id(0)] string CredentialId) : UserChange<Done>
{
    public override Gate Gate => Gates.SystemOnly;

    public override Outcome<UserState, Done> Apply(UserState user, UserScene scene) =>
        user.Account.Sessions.FirstOrDefault(session => session.Id == CredentialId) is { } used
            ? Outcome.Change(user with { Account = user.Account with { Sessions = user.Account.Sessions.Replace(used, used with { LastUsedAt = scene.Now }) } }, default(Done))
            : default(Done);
}

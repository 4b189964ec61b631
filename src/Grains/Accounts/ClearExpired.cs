namespace Workspaces.Grains;

/// <summary>Removes the sessions, links and lock that have run out. No decision waits for this: each looks at the time itself.</summary>
[GenerateSerializer, Immutable, Alias("clear-expired-credentials")]
internal sealed record ClearExpired : UserChange<Done>
{
    public override Gate Gate => Gates.SystemOnly;

    /// <summary>When there will next be something to clear.</summary>
    public static DateTimeOffset? DueAt(UserState user) => user.Account.Sessions.Select(DateTimeOffset? (session) => session.LatestEnd)
        .Concat([user.Account.SetupLink?.ExpiresAt, user.Account.EmailLink?.ExpiresAt, user.Profile.LockedUntil])
        .Min();

    public static AuditEvent[] Events(UserState user, DateTimeOffset now) => user.Account.SetupLink is { } link && link.ExpiresAt <= now
        ? [new(AuditActions.SetupLinkExpired, user.Id, new { expiredAt = link.ExpiresAt.UtcDateTime }) { By = Caller.System.Actor }]
        : [];

    public override Outcome<UserState, Done> Apply(UserState user, UserScene scene)
    {
        var (profile, account, now) = (user.Profile, user.Account, scene.Now);
        var after = user with
        {
            Profile = profile.LockedUntil <= now ? profile with { LockedUntil = null } : profile,
            Account = account with
            {
                Sessions = account.Sessions.RemoveAll(session => session.ExpiresAt <= now),
                SetupLink = account.SetupLink?.ExpiresAt <= now ? null : account.SetupLink,
                EmailLink = account.EmailLink?.ExpiresAt <= now ? null : account.EmailLink,
            },
        };
        return after == user ? default(Done) : Outcome.Change(after, default(Done), Events(user, now));
    }
}

namespace Workspaces.Grains;

/// <summary>What became of a password sign-in. Only the audit log is told more than "accepted or not".</summary>
[GenerateSerializer, Alias("password-verdict")]
public enum PasswordVerdict
{
    UnknownLogin,
    WrongPassword,
    Locked,
    Suspended,
    Accepted,
}

/// <summary>
/// Counts one user's failed sign-ins in a row. The count is kept in memory and only the lock is stored, so a wrong
/// password writes no more than an unknown login does.
/// </summary>
internal sealed class Lockout
{
    public const int MaxFailures = 5;

    /// <summary>How long a lock lasts, and how long after the last failure the count is kept.</summary>
    public static readonly TimeSpan Duration = TimeSpan.FromMinutes(15);

    private int failures;
    private DateTimeOffset lastFailure;

    /// <summary>The count is full, and the lock is not stored yet.</summary>
    public bool IsDue => failures >= MaxFailures;

    public static PasswordVerdict Judge(UserProfile? user, bool matched, DateTimeOffset now) => user switch
    {
        null => PasswordVerdict.UnknownLogin,
        { Status: UserStatus.Suspended } => PasswordVerdict.Suspended,
        _ when now < user.LockedUntil => PasswordVerdict.Locked,
        _ => matched ? PasswordVerdict.Accepted : PasswordVerdict.WrongPassword,
    };

    public PasswordVerdict Count(UserProfile? user, bool matched, DateTimeOffset now)
    {
        var verdict = Judge(user, matched, now);
        if (now - lastFailure >= Duration || verdict is not (PasswordVerdict.Accepted or PasswordVerdict.WrongPassword))
        {
            Reset();
        }

        if (IsDue)
        {
            return PasswordVerdict.Locked;
        }

        (failures, lastFailure) = (verdict == PasswordVerdict.WrongPassword ? failures + 1 : 0, now);
        return verdict;
    }

    public void Reset() => failures = 0;
}

/// <summary>Stops password sign-in for a while. Sessions, keys and OIDC sign-in go on working.</summary>
[GenerateSerializer, Immutable, Alias("lock-user")]
internal sealed record LockUser : UserChange<Done>
{
    public override Gate Gate => Gates.SystemOnly;

    public override bool ResetsFailures => true;

    public override Outcome<UserState, Done> Apply(UserState user, UserScene scene)
    {
        var until = scene.Now + Lockout.Duration;
        return scene.Now < user.Profile.LockedUntil
            ? default(Done)
            : Outcome.Change(user with { Profile = user.Profile with { LockedUntil = until } }, default(Done), new AuditEvent(AuditActions.UserLocked, user.Id, new { until = until.UtcDateTime }));
    }
}

[GenerateSerializer, Immutable, Alias("unlock-user")]
public sealed record UnlockUser : UserChange<UserProfile>
{
    public override Gate Gate => Gates.Superadmin;

    public override bool ResetsFailures => true;

    public override Outcome<UserState, UserProfile> Apply(UserState user, UserScene scene)
    {
        var profile = user.Profile with { LockedUntil = null };
        return scene.Now < user.Profile.LockedUntil
            ? Outcome.Change(user with { Profile = profile }, profile, new AuditEvent(AuditActions.UserUnlocked, user.Id))
            : profile;
    }
}

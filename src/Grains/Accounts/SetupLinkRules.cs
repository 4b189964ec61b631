namespace Workspaces.Grains;

/// <summary>Sets a user's password, once. A user has at most one.</summary>
[GenerateSerializer, Immutable, Alias("setup-link")]
public sealed record SetupLink([property: Id(0)] SecretHash Hash, [property: Id(1)] DateTimeOffset ExpiresAt)
{
    public static readonly TimeSpan Lifetime = TimeSpan.FromHours(1);

    public static Refusal Expired { get; } = new(RefusalKind.Gone, "link_expired", "This setup link was used, replaced or is more than an hour old. Ask a superadmin for a new one.");

    internal static bool Opens(UserState user, SecretHash hash, DateTimeOffset now) =>
        user.Profile.Status == UserStatus.Active && user.Account.SetupLink is { } link && link.Hash == hash && now < link.ExpiresAt;
}

/// <param name="SetupExpiresAt">Null when no link was issued.</param>
[GenerateSerializer, Immutable, Alias("user-with-link")]
public sealed record UserWithLink([property: Id(0)] UserProfile Profile, [property: Id(1)] DateTimeOffset? SetupExpiresAt);

/// <summary>Replaces any earlier link. The old password works until the link is used.</summary>
[GenerateSerializer, Immutable, Alias("issue-setup-link")]
public sealed record IssueSetupLink([property: Id(0)] SecretHash Hash) : UserChange<UserWithLink>
{
    public override Gate Gate => Gates.SuperadminSession;

    public override Outcome<UserState, UserWithLink> Apply(UserState user, UserScene scene)
    {
        var link = new SetupLink(Hash, scene.Now + SetupLink.Lifetime);
        var profile = user.Profile with { SetupPending = !user.Account.CanSignIn };
        return UserGuards.IsActive(profile) ?? Outcome.Change(
            user with { Profile = profile, Account = user.Account with { SetupLink = link } },
            new UserWithLink(profile, link.ExpiresAt),
            [.. ClearExpired.Events(user, scene.Now), new(AuditActions.SetupLinkIssued, user.Id, new { expiresAt = link.ExpiresAt.UtcDateTime })]);
    }
}

/// <summary>Creates a user, with a setup link if they have a login and the caller may issue one.</summary>
[GenerateSerializer, Immutable, Alias("create-user-with-link")]
public sealed record CreateUserWithLink([property: Id(0)] CreateUser Create, [property: Id(1)] IssueSetupLink Issue) : UserChange<UserWithLink>
{
    public override Gate Gate => Create.Gate;

    public override Outcome<UserState, UserWithLink> Apply(UserState user, UserScene scene) => AddLink(Create.Apply(user, scene), scene);

    public override Outcome<UserState, UserWithLink> ApplyToNobody(bool used, UserScene scene) => AddLink(Create.ApplyToNobody(used, scene), scene);

    private Outcome<UserState, UserWithLink> AddLink(Outcome<UserState, UserProfile> created, UserScene scene)
    {
        if (created.State is not { } user)
        {
            return created.Result.Refusal!;
        }

        var issued = user.Profile is { Username: null, Email: null } || Issue.Gate.Admit(scene.Caller) is not null
            ? Outcome.Change(user, new UserWithLink(user.Profile, null))
            : Issue.Apply(user, scene);
        return issued with { Events = [.. created.Events, .. issued.Events] };
    }
}

/// <summary>Whose link this is, if it is still good. Asking first spares a dead link the cost of hashing a password.</summary>
[GenerateSerializer, Immutable, Alias("read-setup-link")]
public sealed record ReadSetupLink([property: Id(0)] SecretHash Hash) : UserQuery<UserProfile>
{
    public override Gate Gate => Gates.SystemOnly;

    public override Result<UserProfile> Answer(UserState user, UserScene scene) => SetupLink.Opens(user, Hash, scene.Now) ? user.Profile : SetupLink.Expired;
}

[GenerateSerializer, Immutable, Alias("use-setup-link")]
public sealed record UseSetupLink([property: Id(0)] SecretHash Hash, [property: Id(1)] string PasswordHash, [property: Id(2)] NewSession Session) : UserChange<StartedSession>
{
    public override Gate Gate => Gates.SystemOnly;

    public override bool ResetsFailures => true;

    public override Outcome<UserState, StartedSession> Apply(UserState user, UserScene scene) => SetupLink.Opens(user, Hash, scene.Now)
        ? Session.Start(ChangePassword.Set(user, PasswordHash), scene.Now, "setup_link", new AuditEvent(AuditActions.SetupLinkUsed, user.Id))
        : SetupLink.Expired;

    public override Outcome<UserState, StartedSession> ApplyToNobody(bool used, UserScene scene) => SetupLink.Expired;
}

namespace Workspaces.Grains;

/// <summary>Signs in the user who holds the identity, links it to one with the same verified address, or signs a new user up.</summary>
[GenerateSerializer, Immutable, Alias("sign-in-with-oidc")]
internal sealed record SignInWithOidc([property: Id(0)] OidcAssertion Assertion, [property: Id(1)] NewSession Session) : UserChange<StartedSession>
{
    private static readonly Refusal Suspended = Refusal.Unauthenticated with { Detail = "Your account is suspended. Ask a superadmin." };

    private static readonly Refusal LinkedToAnother = Refusal.Conflict(
        "oidc_identity_conflict", "The account with your address is linked to another identity at this provider. Sign in as that one, or ask a superadmin to unlink it.");

    public override Gate Gate => Gates.SystemOnly;

    private string Method => $"oidc:{Assertion.Terms.Provider}";

    /// <summary>Whose sign-in this is, going by who holds the names. Null for a newcomer.</summary>
    public static UserId? Candidate(OidcAssertion assertion, NameClaim identity, NameClaim email) =>
        identity.Holder ?? (email.Verified || !assertion.Vouches ? email.Holder : null);

    public override Outcome<UserState, StartedSession> Apply(UserState user, UserScene scene)
    {
        var known = user.Account.Identities.Contains(Assertion.Identity);
        return (known ? null : MayLink(user)) is { } refusal ? refusal
            : user.Profile.Status != UserStatus.Active ? Suspended
            : Session.Start(Linked(user), scene.Now, Method, known ? [] : [LinkEvent(user.Id)]);
    }

    public override Outcome<UserState, StartedSession> ApplyToNobody(bool used, UserScene scene)
    {
        var profile = new UserProfile(scene.Id, scene.Now) { Email = Assertion.Email, EmailVerified = Assertion.Vouches, DisplayName = Assertion.DisplayName };
        return Assertion.Terms.AllowSignUp && !used
            ? Session.Start(Linked(new(profile)), scene.Now, Method, CreateUser.Created(profile), LinkEvent(scene.Id))
            : Assertion.NoAccount();
    }

    private Refusal? MayLink(UserState user) =>
        !Assertion.Vouches ? Assertion.NotVouched()
        : user.Profile.VerifiedEmail?.Key != Assertion.Email!.Value.Key ? Assertion.NoAccount()

        // A provider can give a departed person's address to someone new, who is not the account's owner.
        : user.Account.Identities.Any(identity => identity.Issuer == Assertion.Identity.Issuer) ? LinkedToAnother
        : null;

    private UserState Linked(UserState user) => user with
    {
        Profile = user.Profile with { Provider = Assertion.Terms.Provider, SetupPending = false },
        Account = user.Account with { Identities = [.. user.Account.Identities.Union([Assertion.Identity])] },
    };

    private AuditEvent LinkEvent(UserId user) =>
        new(AuditActions.UserIdentityLinked, user, new { Assertion.Terms.Provider, Assertion.Identity.Issuer, Assertion.Identity.Subject });
}

/// <summary>Forgets a user's OIDC identities, so that the next sign-in with their verified address links anew.</summary>
[GenerateSerializer, Immutable, Alias("unlink-identities")]
public sealed record UnlinkIdentities : UserChange<UserProfile>
{
    public override Gate Gate => Gates.SuperadminSession;

    public override Outcome<UserState, UserProfile> Apply(UserState user, UserScene scene)
    {
        var profile = user.Profile with { Provider = null };
        return user.Account.Identities.IsEmpty ? user.Profile : Outcome.Change(
            user with { Profile = profile, Account = user.Account with { Identities = [] } },
            profile,
            [.. user.Account.Identities.Select(identity => new AuditEvent(AuditActions.UserIdentityUnlinked, user.Id, new { identity.Issuer, identity.Subject }))]);
    }
}

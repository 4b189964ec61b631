namespace Workspaces.Grains;

/// <summary>Records that the user proved the address to be theirs. It does nothing if they have another by now.</summary>
[GenerateSerializer, Immutable, Alias("mark-email-verified")]
public sealed record MarkEmailVerified([property: Id(0)] EmailAddress Email) : UserChange<UserProfile>
{
    public override Gate Gate => Gates.SystemOnly;

    public override Outcome<UserState, UserProfile> Apply(UserState user, UserScene scene)
    {
        var profile = user.Profile with { EmailVerified = true };
        return user.Profile.EmailVerified || user.Profile.Email?.Key != Email.Key
            ? user.Profile
            : Outcome.Change(user with { Profile = profile }, profile, new AuditEvent(AuditActions.UserEmailVerified, user.Id, new { profile.Email }) { By = AuditActor.Of(user.Id) });
    }
}

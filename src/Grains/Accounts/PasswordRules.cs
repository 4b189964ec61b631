namespace Workspaces.Grains;

/// <summary>Hashing is slow on purpose, so it is done outside grains, against the hash that this returns.</summary>
[GenerateSerializer, Immutable, Alias("read-password-hash")]
public sealed record ReadPasswordHash : UserQuery<string?>
{
    public override Gate Gate => Gates.SystemOnly;

    public override Result<string?> Answer(UserState user, UserScene scene) => user.Account.PasswordHash;
}

/// <summary>Replaces the password that was found to match <paramref name="OldHash"/>, and ends the other sessions.</summary>
[GenerateSerializer, Immutable, Alias("change-password")]
public sealed record ChangePassword([property: Id(0)] string OldHash, [property: Id(1)] string NewHash) : UserChange<Done>
{
    public static Refusal WrongPassword { get; } = Refusal.Invalid("currentPassword", "It is not your current password.");

    public override Gate Gate => Gates.AnySession;

    public override Outcome<UserState, Done> Apply(UserState user, UserScene scene)
    {
        if (user.Account.PasswordHash != OldHash)
        {
            return WrongPassword;
        }

        var account = user.Account with
        {
            PasswordHash = NewHash,
            MustChangePassword = false,
            Sessions = user.Account.Sessions.RemoveAll(session => session.Id != scene.Caller.CredentialId),
        };
        return Outcome.Change(user with { Account = account }, default(Done), new AuditEvent(AuditActions.UserPasswordChanged, user.Id));
    }
}

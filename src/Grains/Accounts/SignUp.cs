namespace Workspaces.Grains;

/// <summary>Creates an ordinary user who chose their own password, and signs them in.</summary>
/// <param name="Verified">They followed a link that was mailed to the address and shown to nobody else.</param>
[GenerateSerializer, Immutable, Alias("sign-up")]
public sealed record SignUp(
    [property: Id(0)] EmailAddress Email,
    [property: Id(1)] bool Verified,
    [property: Id(2)] string? DisplayName,
    [property: Id(3)] string PasswordHash,
    [property: Id(4)] SecretHash SessionHash) : UserChange<StartedSession>
{
    [Id(5)] public Device? Device { get; init; }

    public override Gate Gate => Gates.SystemOnly;

    public override Outcome<UserState, StartedSession> Apply(UserState user, UserScene scene) => NameClaims.Taken("id_taken", "id", null);

    public override Outcome<UserState, StartedSession> ApplyToNobody(bool used, UserScene scene)
    {
        var profile = new UserProfile(scene.Id, scene.Now) { Email = Email, EmailVerified = Verified, DisplayName = DisplayName };
        var user = new UserState(profile) { Account = new() { PasswordHash = PasswordHash } };
        return used ? Apply(user, scene) : new NewSession(SessionHash, Device).Start(user, scene.Now, "invitation", CreateUser.Created(profile));
    }
}

namespace Workspaces.Grains;

/// <summary>The callers that a <see cref="Gate"/> lets through.</summary>
[Flags]
public enum Admits
{
    None = 0,
    Session = 1,
    WriteKey = 2,
    ReadKey = 4,
    Delegated = 8,
    CheckKey = 16,
    ProvisionKey = 32,

    /// <summary>Also a personal key that is bound to a workspace.</summary>
    EvenBound = 64,

    EvenPassthrough = 128,

    /// <summary>Also someone who has yet to change a generated password.</summary>
    EvenBeforePasswordChange = 256,

    Writers = Session | WriteKey | Delegated,
    Readers = Writers | ReadKey,
}

/// <summary>
/// Who may use a route or an operation, judged by the caller alone. Routes declare one, and grains apply the same one
/// again, so that no other way in can skip it.
/// </summary>
/// <param name="Name">The permission, or a word for the circle of callers, as the API reference and the audit log show it.</param>
/// <param name="SuperadminsOnly">A user must be a superadmin. Service keys go by their scope.</param>
public sealed record Gate(string Name, Admits Admits, bool SuperadminsOnly = false)
{
    public static Refusal ReadOnly { get; } = Refusal.InsufficientScope("This key has the scope read, which goes no further than a viewer. Use a write key or a session.");

    public static Refusal BoundElsewhere { get; } = Refusal.InsufficientScope("This key is bound to one workspace and works nowhere else.");

    /// <summary>Null when the caller may pass.</summary>
    public Refusal? Admit(Caller caller) => caller switch
    {
        { Credential: CredentialKind.System } => null,
        { Credential: CredentialKind.ServiceKey } => AdmitServiceKey(caller),
        { PasswordChangeDue: true } when !Lets(Admits.EvenBeforePasswordChange) =>
            Refusal.Forbidden("password_change_required", "Change your password first, with POST /api/v1/me/password."),
        { Passthrough: true } when !Lets(Admits.EvenPassthrough) =>
            Refusal.InsufficientRole("A pass-through account can only reach protected applications."),
        { BoundTo: not null } when !Lets(Admits.EvenBound) => BoundElsewhere,
        { Superadmin: false } when SuperadminsOnly => Refusal.InsufficientRole("Only a superadmin can do this.") with { Permission = Name },
        { Credential: CredentialKind.Session } when Lets(Admits.Session) => null,
        { Credential: CredentialKind.Delegated } when Lets(Admits.Delegated) => null,
        { Credential: CredentialKind.ApiKey } when Lets(caller.IsReadOnly ? Admits.ReadKey : Admits.WriteKey) => null,
        { IsReadOnly: true } when Lets(Admits.WriteKey) => ReadOnly,
        _ => Refusal.InsufficientScope("This kind of credential cannot do this. Sign in, and use the session."),
    };

    private bool Lets(Admits kind) => (Admits & kind) != 0;

    private Refusal? AdmitServiceKey(Caller caller) =>
        (Lets(Admits.CheckKey) && caller.Has(Scopes.Check)) || (Lets(Admits.ProvisionKey) && caller.Has(Scopes.Provision))
            ? null
            : Refusal.InsufficientScope(
                Lets(Admits.CheckKey) ? "This needs a service key with the scope check."
                : Lets(Admits.ProvisionKey) ? "This needs a service key with the scope provision."
                : Lets(Admits.Delegated) ? "This acts as a user. Use their credential, or a key with the scope delegate and the header X-On-Behalf-Of."
                : "A service key cannot do this. Sign in, and use the session.");
}

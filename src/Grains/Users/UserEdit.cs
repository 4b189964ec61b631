namespace Workspaces.Grains;

/// <summary>The fields that a superadmin or a provision key sets, on creation or later. A null one is left alone.</summary>
[GenerateSerializer, Immutable, Alias("user-edit")]
public sealed record UserEdit
{
    [Id(0)] public Set<Username?>? Username { get; init; }
    [Id(1)] public Set<EmailAddress?>? Email { get; init; }
    [Id(2)] public Set<string?>? DisplayName { get; init; }
    [Id(3)] public UserKind? Kind { get; init; }
    [Id(4)] public bool? Superadmin { get; init; }
    [Id(5)] public HostAccess? HostAccess { get; init; }

    /// <summary>An address that such a caller sets counts as verified.</summary>
    public UserProfile ApplyTo(UserProfile profile) => profile with
    {
        Username = Username is null ? profile.Username : Username.Value,
        Email = Email is null ? profile.Email : Email.Value,
        EmailVerified = Email is null ? profile.EmailVerified : Email.Value is not null,
        DisplayName = DisplayName is null ? profile.DisplayName : DisplayName.Value,
        Kind = Kind ?? profile.Kind,
        Superadmin = Superadmin ?? profile.Superadmin,
        HostAccess = HostAccess ?? profile.HostAccess,
    };

    /// <summary>The fields that differ, each with its old and new value, for the audit log.</summary>
    internal static Dictionary<string, object> Differences(UserProfile before, UserProfile after)
    {
        (string Name, object? From, object? To)[] fields =
        [
            ("username", before.Username, after.Username),
            ("email", before.Email, after.Email),
            ("emailVerified", before.EmailVerified, after.EmailVerified),
            ("displayName", before.DisplayName, after.DisplayName),
            ("kind", before.Kind, after.Kind),
            ("superadmin", before.Superadmin, after.Superadmin),
            ("hostAccess", before.HostAccess, after.HostAccess),
        ];
        return fields.Where(field => !Equals(field.From, field.To)).ToDictionary(field => field.Name, object (field) => new { from = field.From, to = field.To });
    }
}

namespace Workspaces.Grains;

/// <summary>The numbers are part of stored keys.</summary>
public enum NameKind
{
    Username = 0,
    Email = 1,
    Identity = 2,
}

/// <summary>A name that at most one user may hold, in the form in which it is compared.</summary>
public readonly record struct UniqueName(NameKind Kind, string Key)
{
    public static implicit operator UniqueName(Username username) => new(NameKind.Username, username.Key);

    public static implicit operator UniqueName(EmailAddress email) => new(NameKind.Email, email.Key);
}

/// <param name="Holder">Null once the name is free again.</param>
/// <param name="Verified">False for an address that is only a login, which a verified claim takes over.</param>
[GenerateSerializer, Immutable, Alias("name-claim")]
public sealed record NameClaim([property: Id(0)] UserId? Holder, [property: Id(1)] bool Verified)
{
    public static NameClaim Free { get; } = new(null, false);
}

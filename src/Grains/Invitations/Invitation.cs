using System.Security.Cryptography;
using System.Text;

namespace Workspaces.Grains;

[GenerateSerializer, Alias("mail-status")]
public enum MailStatus
{
    /// <summary>No mail server is configured.</summary>
    Off,

    /// <summary>Waiting to be sent, or lost with the process that was to send it.</summary>
    Queued,

    Sent,
    Failed,
}

/// <summary>What an invitation offers.</summary>
[GenerateSerializer, Immutable, Alias("offer")]
public sealed record Offer([property: Id(0)] EmailAddress Email, [property: Id(1)] Role Role)
{
    [Id(2)] public ImmutableArray<GroupId> Groups { get; init; } = [];

    /// <summary>The display name of a new account that gives none.</summary>
    [Id(3)] public string? Name { get; init; }
}

/// <summary>An invitation has two links, because only one that nobody else has seen can prove the address.</summary>
/// <param name="Shown">Of the link that the inviter is given.</param>
/// <param name="Mailed">Of the link in the mail. Null when mail is off.</param>
[GenerateSerializer, Immutable, Alias("invitation-hashes")]
public sealed record InvitationHashes([property: Id(0)] SecretHash Shown, [property: Id(1)] SecretHash? Mailed);

/// <summary>An open invitation. A workspace has at most one for each address.</summary>
/// <param name="Id">Carries the key, so that neither an id nor a token is found by a scan.</param>
/// <param name="RosterVersion">That of the members when it was issued. It is no good to anyone who left later.</param>
[GenerateSerializer, Immutable, Alias("invitation")]
public sealed record Invitation(
    [property: Id(0)] string Id,
    [property: Id(1)] Offer Offer,
    [property: Id(2)] Inviter Inviter,
    [property: Id(3)] InvitationHashes Hashes,
    [property: Id(4)] DateTimeOffset IssuedAt,
    [property: Id(5)] long RosterVersion,
    [property: Id(6)] MailStatus Mail) : IKeyed
{
    public static readonly TimeSpan Lifetime = TimeSpan.FromDays(7);

    internal const int KeyLength = 32;
    private const string IdPrefix = "inv_";

    public string Key => KeyIn(Id);

    public DateTimeOffset ExpiresAt => IssuedAt + Lifetime;

    internal AuditTarget Target => new("invitation", Id);

    /// <summary>The same for every spelling of an address.</summary>
    public static string KeyOf(EmailAddress email) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(email.Key)))[..KeyLength];

    internal static string NewId(EmailAddress email) => IdPrefix + KeyOf(email) + RandomNumberGenerator.GetHexString(16, lowercase: true);

    public static string KeyIn(string id) => id.Length >= IdPrefix.Length + KeyLength ? id.Substring(IdPrefix.Length, KeyLength) : "";
}

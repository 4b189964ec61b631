namespace Workspaces.Api;

/// <summary>Proves that an address is the caller's, by a link that goes to the mailbox and nowhere else.</summary>
internal sealed class EmailVerification(IGrainFactory grains, Callers callers, OwnAccount account, Mailer mailer, PublicUrl url, Clock clock)
{
    public const string PagePath = "/verify-email";

    private static readonly Refusal MailOff = Refusal.Conflict(
        "mail_not_configured", "This service sends no mail. Ask a superadmin to set your address, or the operator to set Workspaces:Mail.");

    private readonly Throttle letters = new(clock, 10, TimeSpan.FromHours(1), "verification mails");

    /// <summary>The link is stored once the mail server has taken it, so a failure leaves the earlier link good.</summary>
    /// <param name="wanted">An address to change to once it is proved. This is how its owner takes it from someone who only typed it.</param>
    /// <param name="password">Needed with <paramref name="wanted"/>.</param>
    public async Task<Result<UserProfile>> Send(Caller caller, EmailAddress? wanted = null, string? password = null)
    {
        var (hash, unproved) = wanted is null ? new("", Gates.OwnCredentials.Admit(caller)) : await account.Prove(caller, Gates.OwnCredentials, password);
        if (unproved is not null || await callers.ProfileOf(caller.UserId!.Value) is not { } user)
        {
            return unproved ?? Refusal.Unauthenticated;
        }

        var (email, refusal) = EmailLink.Recipient(user, wanted);
        if ((refusal ?? (mailer.IsOn ? letters.Spend(user.Id.Value) : MailOff)) is { } unsent)
        {
            return unsent;
        }

        var (token, secret) = Token.Mint(TokenKind.EmailVerification, user.Id.Value);
        return await mailer.Send(Letter(email, token)) is { } failure
            ? Refusal.Conflict("mail_failed", $"{failure} Nothing was changed.")
            : await grains.User(user.Id).Change(caller, new KeepEmailLink(secret, email, hash));
    }

    public async Task<Result<UserProfile>> Confirm(Caller caller, string link) => Token.Parse(link) is { Kind: TokenKind.EmailVerification } token
        ? await grains.User(caller.UserId!.Value).Change(caller, new UseEmailLink(token.Hash))
        : EmailLink.Expired;

    /// <summary>It holds nothing that the user wrote, since anyone can have it sent to any address.</summary>
    private Letter Letter(EmailAddress to, string token) => new(to, "Verify your e-mail address", $"""
        To confirm that this address is yours, open this link within 24 hours, signed in to the account that asked for it:

        {url.Of($"{PagePath}?token={token}")}

        If you did not ask for this, ignore it, and do not pass the link on.
        """);
}

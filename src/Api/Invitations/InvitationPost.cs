using System.Threading.Channels;

namespace Workspaces.Api;

/// <summary>The texts of an invitation's two tokens, and what is stored of them.</summary>
internal sealed record InvitationLinks(string Shown, string? Mailed, InvitationHashes Hashes);

/// <summary>
/// Mails invitations and notes on each what became of it: one at once, and an import's in the background. The queue
/// is in memory only, because links are never stored. What a restart loses stays marked as queued, and can be resent.
/// </summary>
internal sealed partial class InvitationPost(IGrainFactory grains, Mailer mailer, PublicUrl publicUrl, ILogger<InvitationPost> logger) : BackgroundService
{
    public const string AcceptPath = "/invitations/accept";

    private const int LettersOnAConnection = 50;

    private readonly Channel<Parcel> queue = Channel.CreateBounded<Parcel>(2 * Limits.ImportRows / LettersOnAConnection);

    public InvitationLinks Mint(WorkspaceId workspace, string key)
    {
        var shown = InvitationToken.Mint(workspace, key);
        var mailed = mailer.IsOn ? InvitationToken.Mint(workspace, key) : default((string Text, SecretHash Hash)?);
        return new(shown.Text, mailed?.Text, new(shown.Hash, mailed?.Hash));
    }

    public string UrlOf(string token) => publicUrl.Of($"{AcceptPath}?token={token}");

    public async Task<IssuedInvitation> SendNow(WorkspaceId workspace, Invitation invitation, InvitationLinks links)
    {
        var failure = links.Mailed is { } mailed ? (await Send(new(workspace, [(invitation, mailed)]), CancellationToken.None))[0] : null;
        var status = links.Mailed is null ? MailStatus.Off : StatusOf(failure);
        return new(invitation.Id, invitation.Offer.Email.Value, invitation.Offer.Role, links.Shown, UrlOf(links.Shown), invitation.ExpiresAt, status) { MailError = failure };
    }

    /// <summary>With the queue full, the invitations are marked as failed instead.</summary>
    public async Task SendLater(WorkspaceId workspace, IEnumerable<(Invitation Invitation, InvitationLinks Links)> issued)
    {
        foreach (var items in issued.Where(item => item.Links.Mailed is not null).Select(item => (item.Invitation, item.Links.Mailed!)).Chunk(LettersOnAConnection))
        {
            if (!queue.Writer.TryWrite(new(workspace, items)))
            {
                LogUnsent(items.Length, "too much mail is waiting");
                await Record(workspace, items.Select(item => item.Invitation with { Mail = MailStatus.Failed }));
            }
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await foreach (var parcel in queue.Reader.ReadAllAsync(stoppingToken))
        {
            try
            {
                await Send(parcel, stoppingToken);
            }
            catch (Exception fault) when (!stoppingToken.IsCancellationRequested)
            {
                LogUnsent(parcel.Items.Length, fault.Message);
            }
        }
    }

    private static MailStatus StatusOf(string? failure) => failure is null ? MailStatus.Sent : MailStatus.Failed;

    private async Task<string?[]> Send(Parcel parcel, CancellationToken cancellationToken)
    {
        if (await NameOf(parcel.Workspace) is not { } name)
        {
            return [.. parcel.Items.Select(_ => "The workspace could not be read.")];
        }

        var failures = await mailer.Send([.. parcel.Items.Select(item => InvitationLetter.Of(item.Invitation, name, UrlOf(item.Token)))], cancellationToken);
        await Record(parcel.Workspace, parcel.Items.Zip(failures, (item, failure) => item.Invitation with { Mail = StatusOf(failure) }));
        return failures;
    }

    private async Task<string?> NameOf(WorkspaceId workspace)
    {
        try
        {
            return (await grains.Workspace(workspace).Read(Caller.System, new ReadWorkspace())).Value?.Name;
        }
        catch (Exception outage) when (UnavailableException.IsOutage(outage))
        {
            LogOutage(outage.Message);
            return null;
        }
    }

    /// <summary>The invitations stand whether or not this is stored, so an outage here must not cost the caller their link.</summary>
    private async Task Record(WorkspaceId workspace, IEnumerable<Invitation> mailed)
    {
        try
        {
            await grains.Workspace(workspace).Change(Caller.System, new RecordInvitationMail([.. mailed]));
        }
        catch (Exception outage) when (UnavailableException.IsOutage(outage))
        {
            LogOutage(outage.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Count} invitations were not mailed: {Reason}")]
    private partial void LogUnsent(int count, string reason);

    [LoggerMessage(LogLevel.Warning, "Invitations stay marked as queued, because their workspace is unavailable: {Reason}")]
    private partial void LogOutage(string reason);

    private sealed record Parcel(WorkspaceId Workspace, (Invitation Invitation, string Token)[] Items);
}

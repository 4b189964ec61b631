namespace Workspaces.Grains;

/// <summary>Invites an address, in place of any open invitation to it.</summary>
/// <param name="Claim">Who holds the address.</param>
[GenerateSerializer, Immutable, Alias("invite")]
public sealed record Invite([property: Id(0)] Offer Offer, [property: Id(1)] NameClaim Claim, [property: Id(2)] InvitationHashes Hashes) : WorkspaceChange<Invitation>
{
    public override Refusal? Admit(Authority authority) => authority.Require(Permissions.MembersManage, changes: true);

    public override Outcome<WorkspaceState, Invitation> Apply(WorkspaceState workspace, WorkspaceScene scene) => workspace.KnownBy(Offer.Email, Claim) is { } member
        ? Refusal.Conflict("already_member", "The person with this address is already a member. Change their role instead.").With("userId", member.UserId.Value)
        : workspace.Issue(scene, Offer, Hashes);
}

/// <summary>Gives an invitation new links and seven more days. Whoever does so becomes its inviter.</summary>
[GenerateSerializer, Immutable, Alias("resend-invitation")]
public sealed record ResendInvitation([property: Id(0)] string Id, [property: Id(1)] InvitationHashes Hashes) : WorkspaceChange<Invitation>
{
    public override Refusal? Admit(Authority authority) => authority.Require(Permissions.MembersManage, changes: true);

    public override Outcome<WorkspaceState, Invitation> Apply(WorkspaceState workspace, WorkspaceScene scene) =>
        workspace.FindInvitation(Id) is { } invitation ? workspace.Issue(scene, invitation.Offer, Hashes, again: true) : Refusal.NotFound("invitation");
}

[GenerateSerializer, Immutable, Alias("revoke-invitation")]
public sealed record RevokeInvitation([property: Id(0)] string Id) : WorkspaceChange<Done>
{
    public override Refusal? Admit(Authority authority) => authority.Require(Permissions.MembersManage, changes: true);

    public override Outcome<WorkspaceState, Done> Apply(WorkspaceState workspace, WorkspaceScene scene) =>
        workspace.FindInvitation(Id) is not { } invitation ? Refusal.NotFound("invitation")
        : workspace.MayOffer(scene.Authority, invitation.Offer) ?? Outcome.Change(workspace.Without(invitation), default(Done), Offers.Revoked(invitation, "revoked"));
}

/// <summary>Notes what became of mail. An invitation that has been issued again since is left alone.</summary>
/// <param name="Invitations">As they were mailed, each with its new status.</param>
[GenerateSerializer, Immutable, Alias("record-invitation-mail")]
public sealed record RecordInvitationMail([property: Id(0)] Invitation[] Invitations) : WorkspaceChange<Done>
{
    public override bool WorksWhenArchived => true;

    public override Refusal? Admit(Authority authority) => Gates.SystemOnly.Admit(authority.Caller);

    public override Outcome<WorkspaceState, Done> Apply(WorkspaceState workspace, WorkspaceScene scene) =>
        Invitations.Where(mailed => workspace.Invitations.Find(mailed.Key)?.Hashes == mailed.Hashes).ToArray() is { Length: > 0 } current
            ? Outcome.Change(workspace with { Invitations = current.Aggregate(workspace.Invitations, (open, mailed) => open.Put(mailed)) }, default(Done))
            : default(Done);
}

/// <summary>Removes one batch of expired invitations, and finds when the next is due. No other change looks at them all.</summary>
[GenerateSerializer, Immutable, Alias("expire-invitations")]
internal sealed record ExpireInvitations : WorkspaceChange<Done>
{
    private const int Batch = 250;

    public override bool WorksWhenArchived => true;

    public override Refusal? Admit(Authority authority) => Gates.SystemOnly.Admit(authority.Caller);

    public override Outcome<WorkspaceState, Done> Apply(WorkspaceState workspace, WorkspaceScene scene)
    {
        var oldest = workspace.Invitations.Items.OrderBy(invitation => invitation.ExpiresAt).Take(Batch + 1).ToArray();
        var expired = oldest.Take(Batch).Where(invitation => invitation.ExpiresAt <= scene.Now).ToArray();
        return Outcome.Change(
            expired.Aggregate(workspace, Offers.Without) with { InvitationsDueAt = oldest.ElementAtOrDefault(expired.Length)?.ExpiresAt },
            default(Done),
            [.. expired.Select(invitation => new AuditEvent(AuditActions.InvitationExpired, invitation.Target, new { invitation.Offer.Email, invitation.Offer.Role }))]);
    }
}

namespace Workspaces.Grains;

/// <param name="Role">The role that they now hold directly, which may be higher than the one offered.</param>
/// <param name="Session">For a new account.</param>
[GenerateSerializer, Immutable, Alias("accepted")]
public sealed record Accepted([property: Id(0)] WorkspaceId WorkspaceId, [property: Id(1)] Role Role, [property: Id(2)] StartedSession? Session = null);

/// <summary>Takes the workspace's lock, so that an acceptance decides everything else behind it.</summary>
[GenerateSerializer, Immutable, Alias("hold-invitation")]
internal sealed record HoldInvitation([property: Id(0)] InvitationToken Token) : WorkspaceChange<Invitation>
{
    public override bool WorksWhenArchived => true;

    public override Refusal? Admit(Authority authority) => Gates.SystemOnly.Admit(authority.Caller);

    public override Outcome<WorkspaceState, Invitation> Apply(WorkspaceState workspace, WorkspaceScene scene) =>
        Token.In(workspace) is { } invitation ? invitation : InvitationToken.Expired;

    public override Outcome<WorkspaceState, Invitation> ApplyToNone(WorkspaceState? tombstone, WorkspaceScene scene) => InvitationToken.Expired;
}

/// <summary>Uses an invitation up and seats the user, on the authority that its inviter has now.</summary>
/// <param name="NewUser">The account that this transaction has just made, when the system calls. Otherwise the caller accepts.</param>
[GenerateSerializer, Immutable, Alias("accept-invitation")]
internal sealed record AcceptInvitation([property: Id(0)] InvitationToken Token, [property: Id(1)] Inviters Inviters, [property: Id(2)] UserId? NewUser)
    : WorkspaceChange<Accepted>
{
    private static readonly Refusal WrongAddress = Refusal.Forbidden(
        "wrong_address", "This invitation is for another address. Sign in to the account that has that address, or sign out and create one.");

    /// <summary>Whose unverified address the new account takes over. Someone who has left cannot come back as a new account.</summary>
    [Id(3)] public UserId? Displaced { get; init; }

    public override Refusal? Admit(Authority authority) => (NewUser is null ? Gates.UserChanges : Gates.SystemOnly).Admit(authority.Caller);

    public override IEnumerable<UserId> People(WorkspaceState? workspace, Caller caller) => [Acceptor(caller), Displaced ?? Acceptor(caller)];

    public override Outcome<WorkspaceState, Accepted> Apply(WorkspaceState workspace, WorkspaceScene scene)
    {
        var policy = scene.Authority.Policy;
        if (Token.In(workspace) is not { } invitation || !Inviters.StandBehind(invitation, workspace, policy, scene.Now))
        {
            return InvitationToken.Expired;
        }

        var user = Acceptor(scene.Caller);
        if (scene.People.GetValueOrDefault(user) is not { } person || person.Profile.Email?.Key != invitation.Offer.Email.Key)
        {
            return WrongAddress;
        }

        var old = workspace.Find(user);
        var member = Offers.Seated(old, invitation.Offer, user, scene.Now) with { InvitationKey = invitation.Key };
        var seated = MemberEdits.Apply(workspace, Inviters.AuthorityOf(invitation, workspace, policy)!, old, member);
        if (scene.People.Values.Any(someone => someone.LeftAtRosterVersion > invitation.RosterVersion) || seated.Result.Refusal is not null)
        {
            return InvitationToken.Expired;
        }

        AuditEvent[] events =
        [
            new(AuditActions.InvitationAccepted, invitation.Target, new { invitation.Offer.Email, invitation.Offer.Role, userId = user, invitedBy = invitation.Inviter }),
            .. seated.Events,
        ];
        return (old is null ? MemberGuards.HasRoom(workspace, person) : null) ?? Outcome.Change(
            (seated.State ?? workspace.With(member)).Without(invitation),
            new Accepted(workspace.Id, member.Role),
            [.. events.Select(happened => NewUser is null ? happened : happened with { By = AuditActor.Of(user) })]);
    }

    private UserId Acceptor(Caller caller) => NewUser ?? caller.UserId!.Value;
}

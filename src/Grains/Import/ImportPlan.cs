namespace Workspaces.Grains;

/// <summary>What the workspace already knows of some rows, which spares looking most of them up elsewhere.</summary>
[GenerateSerializer, Immutable, Alias("import-survey")]
internal sealed record Survey([property: Id(0)] HashSet<UserId> Members, [property: Id(1)] Inviter[] Inviters);

[GenerateSerializer, Immutable, Alias("survey-import")]
internal sealed record SurveyImport([property: Id(0)] ImportRow[] Rows) : WorkspaceQuery<Survey>
{
    public override string Permission => Permissions.MembersManage;

    public override ValueTask<Result<Survey>> Answer(WorkspaceState workspace, Authority authority, IListStore lists) => new(new Survey(
        [.. Rows.Select(row => row.UserId).OfType<UserId>().Where(id => workspace.Find(id) is not null)],
        [.. Rows.Select(row => PlanImport.InvitationTo(workspace, row)?.Inviter).OfType<Inviter>().Distinct()]));
}

/// <summary>A row, with what the name claims and the users say of it.</summary>
/// <param name="Claim">Of its address, unless its id settles whom it means.</param>
/// <param name="Person">The existing user whom a direct import would add.</param>
[GenerateSerializer, Immutable, Alias("looked-up-row")]
internal sealed record LookedUpRow([property: Id(0)] ImportRow Row, [property: Id(1)] NameClaim Claim, [property: Id(2)] Person? Person);

/// <param name="SeatsLeft">How many more members the workspace can take.</param>
/// <param name="InvitationsLeft">How many more open invitations it can take.</param>
/// <param name="NewInvitations">Of the rows' invitations, those that replace none.</param>
[GenerateSerializer, Immutable, Alias("planned-rows")]
public sealed record PlannedRows(
    [property: Id(0)] PlannedRow[] Rows, [property: Id(1)] int SeatsLeft, [property: Id(2)] int InvitationsLeft, [property: Id(3)] int NewInvitations);

/// <summary>Decides whom each row means, and tries it against the committed state.</summary>
[GenerateSerializer, Immutable, Alias("plan-import")]
internal sealed record PlanImport(
    [property: Id(0)] LookedUpRow[] Rows, [property: Id(1)] ImportOptions Options, [property: Id(2)] Inviters Inviters, [property: Id(3)] DateTimeOffset Now)
    : WorkspaceQuery<PlannedRows>
{
    public override string Permission => Permissions.MembersManage;

    public static Invitation? InvitationTo(WorkspaceState workspace, ImportRow row) => row.Email is { } email ? workspace.Invitations.Find(Invitation.KeyOf(email)) : null;

    public override ValueTask<Result<PlannedRows>> Answer(WorkspaceState workspace, Authority authority, IListStore lists)
    {
        var nothing = new ApplyImport([], Options.Mode);
        if ((nothing.Admit(authority) ?? nothing.Decide(workspace, new(authority, ImmutableDictionary<UserId, Person>.Empty, Now)).Result.Refusal) is { } refusal)
        {
            return new(refusal);
        }

        var rows = Rows.Select(row => Plan(workspace, authority, row)).ToArray();
        return new(new PlannedRows(
            rows,
            Limits.MembersInWorkspace - workspace.Members.Count,
            Limits.InvitationsInWorkspace - workspace.Invitations.Count,
            rows.Count(row => row.Outcome == RowOutcome.Invited && InvitationTo(workspace, row.Row) is null)));
    }

    private PlannedRow Plan(WorkspaceState workspace, Authority authority, LookedUpRow found)
    {
        var (row, direct) = (found.Row, Options.Mode == ImportMode.Direct);
        var named = row.UserId is { } id ? workspace.Find(id) : null;
        var member = named ?? (row.Email is { } email && (!direct || found.Claim.Verified) ? workspace.KnownBy(email, found.Claim) : null);
        var planned = new PlannedRow(row) { User = member?.UserId, CurrentRole = member?.Role };
        var people = new Dictionary<UserId, Person>();
        if (member is null && direct)
        {
            var creates = row.UserId is null && found.Person is null;
            var person = creates ? new(new(UserId.New(), Now), 0, null) : found.Person;
            planned = planned with { User = person?.Profile.Id ?? row.UserId, CreatesUser = creates };
            people = person is null ? people : new() { [person.Profile.Id] = person };
        }
        else if (member is null && row.Email is null)
        {
            return planned with { Error = "userId: This user is not a member. Give an address, so that they can be invited." };
        }
        else if (member is null && IsInvited(workspace, authority, row))
        {
            return planned;
        }

        var outcome = RowRules.Apply(workspace, new(authority, people, Now), planned, Options.Mode);
        return outcome switch
        {
            { Result.Refusal: { } refusal } => planned with { Error = refusal.Detail },
            { State: null } => planned,
            _ when member is null => planned with { Outcome = direct ? RowOutcome.Added : RowOutcome.Invited },
            _ when named is null && !found.Claim.Verified =>
                planned with { Error = $"email: The member who came in by this address has not verified it. To change them, name them by userId, which is {member.UserId}." },
            _ => planned with { Outcome = RowOutcome.Updated },
        };
    }

    private bool IsInvited(WorkspaceState workspace, Authority authority, ImportRow row) =>
        InvitationTo(workspace, row) is { } open
        && (!Options.Resend || open.Mail == MailStatus.Sent)
        && RowRules.IsOffered(workspace, open, row)
        && Inviters.StandBehind(open, workspace, authority.Policy, Now);
}

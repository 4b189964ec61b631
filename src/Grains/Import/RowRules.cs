namespace Workspaces.Grains;

/// <summary>What one row does to a workspace. The plan and the change both ask here, so a dry run shows what a real one does.</summary>
internal static class RowRules
{
    /// <summary>The reply is the invitation, when one is issued.</summary>
    public static Outcome<WorkspaceState, Invitation?> Apply(WorkspaceState workspace, WorkspaceScene scene, PlannedRow planned, ImportMode mode)
    {
        var row = planned.Row;
        if (row.Groups?.FirstOrDefault(name => workspace.Organization.GroupNamed(name) is null) is { } unknown)
        {
            return Refusal.Invalid("groups", $"There is no group '{unknown}'. Create it first, and put semicolons between groups.");
        }

        var groups = GroupIds(workspace, row);
        if (planned.User is not { } user)
        {
            var issued = workspace.Issue(scene, new(row.Email!.Value, row.Role) { Groups = groups ?? [], Name = row.Name }, planned.Hashes ?? new(default, null));
            return new(new(issued.Result.Value, issued.Result.Refusal), issued.State, issued.Events);
        }

        var (old, person) = (workspace.Find(user), scene.People.GetValueOrDefault(user));
        var barred = (old, person) switch
        {
            (not null, _) => null,
            _ when mode != ImportMode.Direct => Refusal.NotFound("member"),
            (_, null) => Refusal.Invalid("userId", "No user has this id. Leave it out to go by the address."),
            _ => MemberGuards.HasRoom(workspace, person),
        };
        if (barred is not null)
        {
            return barred;
        }

        var edited = MemberEdits.Apply(workspace, scene.Authority, old, (old ?? new(user, row.Role, scene.Now)) with { Role = row.Role, Groups = groups ?? old?.Groups ?? [] });
        var outcome = new Outcome<WorkspaceState, Invitation?>(new(null, edited.Result.Refusal), edited.State, edited.Events);
        return old is null ? outcome.WithoutInvitationOf(person!.Profile) : outcome;
    }

    /// <summary>Whether an open invitation already offers what the row does.</summary>
    public static bool IsOffered(WorkspaceState workspace, Invitation invitation, ImportRow row) =>
        invitation.Offer.Role == row.Role
        && (GroupIds(workspace, row) is not { } groups
            || groups.ToHashSet().SetEquals(invitation.Offer.Groups.Where(id => workspace.Organization.FindGroup(id) is not null)));

    private static ImmutableArray<GroupId>? GroupIds(WorkspaceState workspace, ImportRow row) =>
        row.Groups?.Select(name => workspace.Organization.GroupNamed(name)?.Id ?? default).Distinct().ToImmutableArray();
}

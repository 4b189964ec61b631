namespace Workspaces.Grains;

/// <summary>Who may give or take what. Every way into a workspace asks here.</summary>
public static class MemberGuards
{
    public static Refusal OwnerMustTransfer { get; } = Refusal.Conflict(
        "owner_must_transfer", "A workspace always has exactly one owner. Transfer ownership to change who it is.");

    /// <summary>Whether the caller may move someone from one standing to another. It asks for no permission to manage members.</summary>
    public static Refusal? MayChange(Authority authority, Standing before, Standing after)
    {
        if ((before.Role == Role.Owner) != (after.Role == Role.Owner))
        {
            return OwnerMustTransfer;
        }

        var touchesAdmin = before.Role >= Role.Admin;
        var makesAdmin = !touchesAdmin && after.Role == Role.Admin;
        var mayPromote = before.Settings.AdminsCanPromoteAdmins && authority.Standing?.Role == Role.Admin;
        if ((touchesAdmin || (makesAdmin && !mayPromote)) && !authority.Holds(Permissions.AdminsManage))
        {
            return Refusal.Lacks(Permissions.AdminsManage);
        }

        var beyondCaller = authority.Policy.All.FirstOrDefault(permission => Exceeds(permission, own: false) || Exceeds(permission, own: true));
        return beyondCaller is null ? null : Refusal.Lacks(beyondCaller.Name);

        bool Exceeds(Permission permission, bool own) => after.Holds(permission, own) && !before.Holds(permission, own) && !authority.Holds(permission, own);
    }

    public static Refusal? HasRoom(WorkspaceState workspace, Person newcomer) =>
        workspace.Members.Count >= Limits.MembersInWorkspace ? Refusal.LimitReached(Limits.MembersInWorkspace, "members in a workspace")
        : newcomer.WorkspaceCount >= Limits.WorkspacesForUser ? Refusal.LimitReached(Limits.WorkspacesForUser, "workspaces for a user")
        : null;

    /// <summary>A user's own credential brings people in only by invitation, so that nobody is made a member unasked.</summary>
    public static Refusal? MayAddDirectly(Authority authority) => authority.ActsAsOwner || authority.Caller.UsesServiceKey
        ? null
        : Refusal.Forbidden("invitation_required", "This user is not a member. Invite them by their address instead.");
}

namespace Workspaces.Grains;

/// <summary>What the reader of an event stream may see: nothing that they could not read through another route.</summary>
public static class EventRules
{
    /// <summary>An event of a kind that is not named here is for readers of the audit log alone.</summary>
    public static bool Shows(Authority reader, AuditEntry entry) => ShowsActor(reader) || entry.Action[..entry.Action.IndexOf('.')] switch
    {
        "workspace" or "member" or "group" or "role" => true,
        "invitation" => Reads(reader, Permissions.MembersManage),
        _ => false,
    };

    /// <summary>Only the audit log says who made a change.</summary>
    public static bool ShowsActor(Authority reader) => Reads(reader, Permissions.AuditRead);

    /// <summary>The last event that is too early for the reader. A member gets nothing from before they last joined.</summary>
    public static long Horizon(Authority reader) => reader.ActsAsOwner ? 0 : reader.Standing!.JoinedAfterEvent;

    private static bool Reads(Authority reader, string permission) => reader.Require(permission, changes: false) is null;
}

namespace Workspaces.Client;

/// <summary>The built-in roles, lowest first. Each holds all that the lower ones hold.</summary>
public static class WorkspaceRoles
{
    /// <summary>Reads and searches.</summary>
    public const string Viewer = "viewer";

    /// <summary>Creates content, and manages their own.</summary>
    public const string Member = "member";

    /// <summary>Manages anyone's content, the members and the settings.</summary>
    public const string Admin = "admin";

    /// <summary>Manages admins and the workspace itself. It is gained only by transfer.</summary>
    public const string Owner = "owner";
}

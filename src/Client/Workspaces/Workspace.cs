namespace Workspaces.Client;

/// <summary>A shared workspace.</summary>
public sealed class Workspace
{
    /// <summary>Case-sensitive, and never reused.</summary>
    public required string Id { get; init; }

    /// <summary>A name for people to read.</summary>
    public required string Name { get; init; }

    /// <summary>Its one owner.</summary>
    public required string OwnerId { get; init; }

    /// <summary>Whether it is read-only.</summary>
    public bool Archived { get; init; }

    /// <summary>The number of members, the owner included.</summary>
    public int MemberCount { get; init; }

    /// <summary>What it allows beyond the built-in roles.</summary>
    public required WorkspaceSettings Settings { get; init; }

    /// <summary>When it was created.</summary>
    public DateTimeOffset CreatedAt { get; init; }
}

/// <summary>What a workspace allows beyond the built-in roles.</summary>
public sealed class WorkspaceSettings
{
    /// <summary>Whether admins can make admins.</summary>
    public bool AdminsCanPromoteAdmins { get; init; }

    /// <summary>Whether every member holds <c>audit.read</c>.</summary>
    public bool ViewersCanReadAudit { get; init; }
}

namespace Workspaces.Client;

/// <summary>Authentication by the service's own tokens.</summary>
public static class WorkspacesAuthentication
{
    /// <summary>The name of the scheme.</summary>
    public const string Scheme = "Workspaces";
}

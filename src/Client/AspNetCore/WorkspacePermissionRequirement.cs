using Microsoft.AspNetCore.Authorization;

namespace Workspaces.Client;

/// <summary>
/// The user must hold a permission: on the <see cref="Resource"/> that is being authorized, or for an endpoint, in the
/// workspace that its route names. It is never met for any other kind of resource.
/// </summary>
public sealed class WorkspacePermissionRequirement : IAuthorizationRequirement
{
    /// <summary>Requires a permission, such as <c>jobs.create</c>.</summary>
    public WorkspacePermissionRequirement(string permission)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(permission);
        Permission = permission;
    }

    /// <summary>The permission that is required.</summary>
    public string Permission { get; }

    /// <summary>The requirement, as ASP.NET Core logs it.</summary>
    public override string ToString() => $"Requires the workspace permission {Permission}.";
}

namespace Workspaces.ChatJobs;

internal static class SampleData
{
    public static readonly string[] Users = ["sample-owner", "sample-admin", "sample-member", "sample-viewer", "sample-outsider"];

    /// <summary>The users keep this application's ids, and have no login at the service.</summary>
    public static async Task Provision(WorkspacesClient client)
    {
        foreach (var id in Users)
        {
            await client.Users.CreateAsync(new() { Id = id });
        }

        await client.Workspaces.CreateAsync(new() { Id = "team", Name = "Sample team", OwnerId = "sample-owner" });
        await client.Members.SetAsync("team", "sample-admin", WorkspaceRoles.Admin);
        await client.Members.SetAsync("team", "sample-member", WorkspaceRoles.Member);
        await client.Members.SetAsync("team", "sample-viewer", WorkspaceRoles.Viewer);
    }
}

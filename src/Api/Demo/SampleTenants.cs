using System.Globalization;

namespace Workspaces.Api;

/// <summary>The demo's sample data, made through the same operations as any other.</summary>
internal sealed class SampleTenants(IGrainFactory grains, Passwords passwords)
{
    private static readonly string[] People = ["olivia", "adam", "mia", "victor", "grace", "sam"];

    private static readonly (string Id, string Name, string Owner, (string User, Role Role)[] Members)[] Tenants =
    [
        ("acme", "Acme (sample)", "olivia", [("adam", Role.Admin), ("mia", Role.Member), ("victor", Role.Viewer), ("sam", Role.Member)]),
        ("globex", "Globex (sample)", "grace", [("olivia", Role.Member), ("mia", Role.Viewer)]),
        ("initech", "Initech (sample)", "adam", [("grace", Role.Admin)]),
    ];

    /// <returns>A service key with the scope check.</returns>
    public async Task<string> Create(string password)
    {
        var account = new Account { PasswordHash = await passwords.Hash(password) };
        foreach (var name in People)
        {
            var edit = new UserEdit
            {
                Username = new(new Username(name)),
                Email = new(new EmailAddress($"{name}@example.test")),
                DisplayName = new($"{CultureInfo.InvariantCulture.TextInfo.ToTitleCase(name)} Sample"),
            };
            await grains.User(new(name)).Change(Caller.System, new CreateUser(edit) { Account = account }).OrRefuse();
        }

        foreach (var (id, name, owner, members) in Tenants)
        {
            await grains.Workspace(new(id)).Change(Caller.System, new CreateWorkspace(name, new(owner))).OrRefuse();
            foreach (var (user, role) in members)
            {
                await grains.Workspace(new(id)).Change(Caller.System, new PutMember(new(user), role)).OrRefuse();
            }
        }

        await grains.User(new("sam")).Change(Caller.System, new SuspendUser()).OrRefuse();
        return (await grains.CreateServiceKey(Caller.System, "Demo front end", Scopes.Check).OrRefuse()).Token;
    }
}

namespace Workspaces.Tests;

/// <summary>As <see cref="CountLimitTests"/>, for invitations and hosts.</summary>
public sealed class EdgeTests(TestService service) : IClassFixture<TestService>
{
    [Fact]
    public async Task A_workspace_has_100000_open_invitations_and_no_more_by_any_way_in()
    {
        var team = await service.NewTeam();
        var seed = (await team.Owner.Api.Invite(team, "first@example.test").Expect(201))["id"];
        await service.Grains.Workspace(new(team.Id)).Change(Caller.System, new PadInvitations(99_999));

        await team.Owner.Api.Import(team, "email,role\na@example.test,member\nb@example.test,member").Expect(409, "limit_exceeded");
        await team.Owner.Api.Invite(team, "last@example.test").Expect(201);
        Assert.Contains("100,000 open invitations", (await team.Owner.Api.Invite(team, "a@example.test").Expect(409, "limit_exceeded"))["detail"]);

        await team.Owner.Api.Invite(team, "last@example.test", "viewer").Expect(201);
        await team.Owner.Api.Delete($"{team.Path}/invitations/{seed}").Expect(204);
        Assert.Equal("0 added, 1 invited, 0 updated, 0 unchanged", await team.Owner.Api.Import(team, "email,role\na@example.test,member").Counts());
    }

    [Fact]
    public async Task There_are_10000_hosts_and_no_more()
    {
        await service.Grains.Platform().Change(Caller.System, new PadHosts(9_999));

        await service.Admin.Post("hosts", new { host = "last.example.test" }).Expect(201);
        Assert.Contains("10,000 hosts", (await service.Admin.Post("hosts", new { host = "more.example.test" }).Expect(409, "limit_exceeded"))["detail"]);
    }
}

/// <summary>Copies the open invitation under other keys. The edits are dropped, so the copies are not stored.</summary>
[GenerateSerializer, Immutable, Alias("test-pad-invitations")]
public sealed record PadInvitations([property: Id(0)] int Size) : WorkspaceChange<Done>
{
    public override Refusal? Admit(Authority authority) => Gates.SystemOnly.Admit(authority.Caller);

    public override Outcome<WorkspaceState, Done> Apply(WorkspaceState workspace, WorkspaceScene scene)
    {
        var (open, first) = (workspace.Invitations, workspace.Invitations.Items.Single());
        while (open.Count < Size)
        {
            open = open.Put(first with { Id = $"inv_{open.Count:x32}" }).WithoutEditsUpTo(long.MaxValue);
        }

        return Outcome.Change(workspace with { Invitations = open }, default(Done));
    }
}

[GenerateSerializer, Immutable, Alias("test-pad-hosts")]
public sealed record PadHosts([property: Id(0)] int Size) : RegistryChange<Done>
{
    public override Gate Gate => Gates.SystemOnly;

    public override Outcome<Registry, Done> Apply(Registry registry, Caller caller, DateTimeOffset now)
    {
        var padding = Enumerable.Range(0, Size).Select(number => new ProtectedHost(new($"pad-{number}.example.test"), null, now));
        return Outcome.Change(registry with { Hosts = registry.Hosts.AddRange(padding.ToDictionary(host => host.Name.Value)) }, default(Done));
    }
}

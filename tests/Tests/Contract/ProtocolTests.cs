namespace Workspaces.Tests;

/// <summary>What HTTP, server-sent events and OIDC ask of us beyond what the frameworks do.</summary>
public sealed class ProtocolTests(TestService service) : IClassFixture<TestService>
{
    [Theory]
    [InlineData("application/json; charset=\"UTF-8\"", 201)]
    [InlineData("application/json;charset=utf-8", 201)]
    [InlineData("application/json; charset=\"utf-16\"", 400)]
    public async Task A_charset_means_the_same_in_quotes(string type, int status)
    {
        var body = new ByteArrayContent("{}"u8.ToArray());
        body.Headers.TryAddWithoutValidation("Content-Type", type);

        await service.Key.Post("users", body).Expect(status);
    }

    [Fact]
    public async Task A_resumed_stream_has_no_blank_line_before_its_first_id()
    {
        var team = await service.NewTeam();
        using var response = await team.Viewer.Api.With("Last-Event-ID", "4").Open("GET", $"{team.Path}/events");
        using var lines = new StreamReader(await response.Content.ReadAsStreamAsync());
        Assert.Equal(": open", await Next());

        service.Time.Advance(TimeSpan.FromSeconds(10));
        Assert.Equal(": heartbeat", await Next());
        await team.Owner.Api.Patch(team.Path, new { name = "Renamed" }).Expect(200);
        Assert.Equal("id: 5", await Next());

        Task<string?> Next() => lines.ReadLineAsync().WaitAsync(EventReader.Patience);
    }

    [Fact]
    public async Task A_provider_that_names_anothers_issuer_signs_nobody_in()
    {
        await using var genuine = new SampleProvider { Visitor = new("ann", "ann@example.test") };
        await genuine.Start();
        await using var impostor = new SampleProvider(issuer: genuine.Authority) { Visitor = genuine.Visitor };
        await impostor.Start();
        await using var own = new OidcService();
        foreach (var (name, provider) in new[] { ("genuine", genuine), ("impostor", impostor) })
        {
            own.Settings[$"Oidc:{name}:Authority"] = provider.Authority;
            own.Settings[$"Oidc:{name}:ClientId"] = "workspaces";
            own.Settings[$"Oidc:{name}:ClientSecret"] = SampleProvider.Secret;
            own.Settings[$"Oidc:{name}:AllowSignUp"] = "true";
        }

        await own.InitializeAsync();

        await own.SignInAt("genuine", null).Expect(302);
        await own.SignInAt("impostor", null).Expect(400, "oidc_failed");
        Assert.Contains("Workspaces:Oidc:impostor:Authority must be the provider's issuer", own.Log.Text);
    }
}

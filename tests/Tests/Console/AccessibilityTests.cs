using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Template;
using Microsoft.Playwright;

namespace Workspaces.Tests;

public sealed class AccessibilityTests(DemoBrowserService service) : IClassFixture<DemoBrowserService>
{
    private const string Acme = "/workspaces/acme";

    /// <summary>Each with who looks at it, and the button that opens its dialog.</summary>
    private static readonly (string Name, string Who, string Url, int Status, string? Button)[] Views =
    [
        ("sign-in", "", "/sign-in", 200, null),
        ("sign-out", "", "/sign-out", 200, null),
        ("setup", "", "/setup?token=SETUP", 200, null),
        ("accept", "", "/invitations/accept?token=INVITATION", 200, null),
        ("expired", "", "/setup?token=used", 410, null),
        ("applications", "pat", "/apps", 200, null),
        ("forbidden", "victor", $"{Acme}/settings", 403, null),
        ("my-workspaces", "olivia", "/", 200, null),
        ("profile", "olivia", "/account", 200, null),
        ("password", "olivia", "/account/password", 200, null),
        ("sessions", "olivia", "/account/sessions", 200, null),
        ("api-keys", "olivia", "/account/keys", 200, null),
        ("verify-email", "olivia", "/verify-email?token=any", 200, null),
        ("overview", "olivia", Acme, 200, null),
        ("members", "olivia", $"{Acme}/members/noah", 200, null),
        ("member-groups", "olivia", $"{Acme}/members/noah?tab=groups", 200, null),
        ("member-permissions", "olivia", $"{Acme}/members/noah?tab=permissions", 200, null),
        ("invitations", "olivia", $"{Acme}/invitations", 200, null),
        ("import", "olivia", $"{Acme}/import", 200, null),
        ("groups", "olivia", $"{Acme}/groups/platform", 200, null),
        ("group-roles", "olivia", $"{Acme}/groups/platform?tab=roles", 200, null),
        ("matrix", "olivia", $"{Acme}/roles", 200, null),
        ("role", "olivia", $"{Acme}/roles/member", 200, null),
        ("role-members", "olivia", $"{Acme}/roles/auditor?tab=members", 200, null),
        ("check", "olivia", $"{Acme}/check?person=noah&permission=jobs.create", 200, null),
        ("audit", "olivia", $"{Acme}/audit", 200, null),
        ("settings", "adam", $"{Acme}/settings", 200, null),
        ("edit-role", "adam", $"{Acme}/roles/auditor", 200, "Edit role"),
        ("dashboard", "admin", "/admin", 200, null),
        ("users", "admin", "/admin/users?suspended=true", 200, null),
        ("user", "admin", "/admin/users/olivia", 200, null),
        ("all-workspaces", "admin", "/admin/workspaces", 200, null),
        ("service-keys", "admin", "/admin/service-keys", 200, null),
        ("hosts", "admin", "/admin/hosts", 200, null),
        ("global-audit", "admin", "/admin/audit?action=user.created", 200, null),
    ];

    [Fact]
    public void The_views_cover_every_page() => Assert.All(
        service.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>().Where(endpoint => endpoint.Metadata.GetMetadata<PageActionDescriptor>() is not null),
        page => Assert.Contains(Views, view => new TemplateMatcher(new RouteTemplate(page.RoutePattern), []).TryMatch(view.Url.Split('?')[0], [])));

    [Theory, InlineData(""), InlineData("pat"), InlineData("victor"), InlineData("olivia"), InlineData("adam"), InlineData("admin")]
    public async Task No_page_has_a_fault_in_either_theme_or_on_a_phone(string who)
    {
        await using var tab = await service.NewTab(who == "" ? null : await service.Anonymous.SignIn(who, TestService.Password));
        var faults = new List<string>();
        foreach (var (name, _, url, status, button) in Views.Where(view => view.Who == who))
        {
            Assert.Equal((name, status), (name, await tab.Go(await WithToken(url))));
            await (button is null ? Task.CompletedTask : tab.Press(button));
            faults.AddRange(await tab.Inspect(name));
        }

        AssertNone(faults);
    }

    [Fact]
    public async Task Nor_has_a_refused_form_a_link_that_is_shown_once_or_an_import()
    {
        await using var tab = await service.NewTab(service.Admin);
        await tab.Go("/admin/users");
        await tab.Press("Add a user");
        await tab.Fill(("Display name", "Sam Again"), ("Username", "sam"));
        await tab.Send("Add user");
        var faults = await tab.Inspect("clash");

        await tab.Go("/admin/users/grace");
        await tab.Send("Issue a new link");
        faults.AddRange(await tab.Inspect("setup-link"));

        await tab.Go($"{Acme}/import");
        foreach (var (name, rows, shown) in new[] { ("import-mistakes", "nobody,member\nann@example.test,boss", "2 lines"), ("import-preview", "ann@example.test,member\nmia@example.test,viewer", "Make 2") })
        {
            await tab.Upload($"email,role\n{rows}");
            await tab.Press("Preview");
            await tab.Shows(shown);
            faults.AddRange(await tab.Inspect(name));
        }

        AssertNone(faults);
    }

    [Fact]
    public async Task The_inspection_finds_a_fault_that_is_there()
    {
        await using var tab = await service.NewTab();
        await tab.Go("/sign-in");
        await tab.Page.EvaluateAsync("document.querySelector('main').appendChild(document.createElement('button')).style.width = '500px'");

        Assert.Equal(["flawed, Dark: button-name", "flawed, Light: button-name", "flawed is 516 px wide on a phone"], (await tab.Inspect("flawed")).Select(fault => fault.Split(" at ")[0]).Where(fault => !fault.Contains("target-size")));
    }

    [Fact]
    public async Task A_dialog_holds_the_focus_and_gives_it_back_also_after_a_refusal()
    {
        await using var tab = await service.NewTab(service.Admin);
        var keys = tab.Page.Keyboard;
        await tab.Go("/admin/users/mia");
        await tab.Button("Suspend").PressAsync("Enter");
        foreach (var (key, focused) in new[] { ("Tab", tab.Button("Cancel")), ("Tab", tab.Button("Suspend")), ("Tab", tab.Field("Type “Mia Sample” to confirm")), ("Shift+Tab", tab.Button("Suspend")) })
        {
            await keys.PressAsync(key);
            await Assertions.Expect(focused).ToBeFocusedAsync();
        }

        await keys.PressAsync("Escape");
        await Assertions.Expect(tab.Button("Suspend")).ToBeFocusedAsync();

        await keys.PressAsync("Enter");
        await keys.TypeAsync("Mia");
        await tab.Loading(() => keys.PressAsync("Enter"));
        await Assertions.Expect(tab.Page.Locator("dialog:modal :focus")).ToHaveValueAsync("Mia");
        await Assertions.Expect(tab.Page.Locator(":focus")).ToHaveAccessibleDescriptionAsync("This is not the name. Type it exactly as shown.");
        await keys.PressAsync("Escape");
        await Assertions.Expect(tab.Button("Suspend")).ToBeFocusedAsync();
        Assert.Equal("active", (await service.Admin.Get("users/mia"))["status"]);
    }

    [Fact]
    public async Task The_sign_in_page_offers_each_provider_and_passes_the_return_address_on()
    {
        await using var tab = await service.NewTab();
        await tab.Go("/account");

        await Assertions.Expect(tab.Page.GetByText("Sign in with Sample ID")).ToHaveAttributeAsync("href", "/auth/oidc/sample?returnUrl=%2Faccount");
    }

    [Fact]
    public async Task The_switcher_works_by_keyboard()
    {
        await using var tab = await service.NewTab(await service.Anonymous.SignIn("olivia", TestService.Password));
        await tab.Go(Acme);
        foreach (var key in new[] { "Tab", "Tab", "Tab", "Enter", "Tab", "Tab" })
        {
            await tab.Page.Keyboard.PressAsync(key);
        }

        await tab.Loading(() => tab.Page.Keyboard.PressAsync("Enter"));
        Assert.Equal("/workspaces/globex", tab.Path);
    }

    [Fact]
    public async Task The_chosen_theme_outlasts_the_page()
    {
        await using var tab = await service.NewTab(service.Admin);
        await tab.Go("/");
        await Assertions.Expect(tab.Page.Locator("body")).ToHaveCSSAsync("background-color", "rgb(246, 247, 249)");
        await tab.Press("Theme");
        await tab.Go("/account");

        await Assertions.Expect(tab.Page.Locator("body")).ToHaveCSSAsync("background-color", "rgb(14, 16, 21)");
    }

    private static void AssertNone(List<string> faults) => Assert.True(faults is [], string.Join('\n', faults));

    private async Task<string> WithToken(string url) =>
        url.Contains("SETUP") ? (await service.Admin.Post("users/lena/setup-link"))["setupUrl"]!
        : url.Contains("INVITATION") ? (await service.Admin.Post("workspaces/globex/invitations", new { email = "ivy@example.test", role = "member" }))["url"]!
        : url;
}

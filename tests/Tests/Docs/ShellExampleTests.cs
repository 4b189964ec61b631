using System.Text.RegularExpressions;

namespace Workspaces.Tests;

public sealed class ShellExampleTests
{
    [Fact]
    public async Task The_shell_examples_lead_from_a_first_start_to_checks_and_to_acting_as_a_user()
    {
        var bash = Machine.Need("bash");
        Machine.Need("curl");
        Machine.Need("jq");
        await using var service = await TestService.Start(("Bootstrap:Password", null));
        var url = service.Address.GetLeftPart(UriPartial.Authority);
        var shell = new Shell(service.DataDirectory)
        {
            Variables =
            {
                ["PRINTED_PASSWORD"] = Regex.Match(service.Printed.ToString(), @"Password: (\S+)").Groups[1].Value,
                ["NEW_PASSWORD"] = TestService.Password,
                ["URL"] = url,
                ["no_proxy"] = "*",
            },
        };

        var first = await shell.Run(bash, "-ec", Manual.Example("api.md", "From a first start to a first check", "sh").Replace("http://localhost:5000", url));
        Assert.DoesNotContain("\"code\"", first);
        Assert.EndsWith("""{"decision":true}""", first.Trim());

        await service.SignInAdmin();
        shell.Variables["KEY"] = (await service.Admin.NewServiceKey("check", "provision", "delegate")).Token!;
        var output = await shell.Run(bash, "-ec", Manual.Example("integrating.md", "Over HTTP", "sh"));
        Assert.Equal(Manual.Example("integrating.md", "Over HTTP", "text"), output);
    }
}

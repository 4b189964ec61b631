namespace Workspaces.Api;

/// <summary>Which of the hosts that are bound to no workspace a user may reach.</summary>
/// <param name="Mode">allow_all or deny_all.</param>
/// <param name="Exceptions">The hosts for which the opposite holds.</param>
public sealed record HostAccessBody(string? Mode, IReadOnlyList<string?>? Exceptions = null)
{
    internal static HostAccessBody Of(HostAccess access) => new(access.AllowAll ? "allow_all" : "deny_all", access.Exceptions);

    internal HostAccess ToAccess(Fields fields)
    {
        if (Mode is not ("allow_all" or "deny_all"))
        {
            fields.Add("hostAccess.mode", "It must be one of allow_all, deny_all.");
        }

        return new(Mode == "allow_all", [.. (Exceptions ?? []).Select(host => fields.Name("hostAccess.exceptions", host))]);
    }
}

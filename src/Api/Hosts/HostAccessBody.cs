namespace Workspaces.Api;

/// <summary>Which of the hosts that are bound to no workspace a user may reach.</summary>
/// <param name="Mode">allow_all or deny_all.</param>
/// <param name="Exceptions">The host names and wildcards for which the opposite holds: at most 1,000.</param>
public sealed record HostAccessBody(string? Mode, IReadOnlyList<string?>? Exceptions = null)
{
    internal static HostAccessBody Of(HostAccess access) => new(access.AllowAll ? "allow_all" : "deny_all", access.Exceptions);

    internal HostAccess ToAccess(Fields fields)
    {
        if (Mode is not ("allow_all" or "deny_all"))
        {
            fields.Add("hostAccess.mode", "It must be one of allow_all, deny_all.");
        }

        return HostAccess.Read(fields, "hostAccess.exceptions", Mode == "allow_all", Exceptions ?? []);
    }
}

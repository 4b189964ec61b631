namespace Workspaces.Grains;

/// <summary>Every stated limit. docs/limits.md lists them for users.</summary>
public static class Limits
{
    public const int IdLength = 128;
    public const int NameLength = 200;
    public const int EmailLength = 254;
    public const int MinPasswordLength = 12;
    public const int MaxPasswordLength = 256;
    public const int DefaultPageSize = 50;
    public const int MaxPageSize = 500;
    public const int RequestBytes = 1024 * 1024;
    public const int JsonDepth = 32;
    public const int ImportBytes = 20 * 1024 * 1024;
    public const int ImportRows = 100_000;
    public const int ChecksInBatch = 1_000;
    public const int MembersInWorkspace = 100_000;
    public const int InvitationsInWorkspace = 100_000;
    public const int WorkspacesForUser = 10_000;
    public const int GroupsInWorkspace = 1_000;
    public const int GroupDepth = 16;
    public const int RolesInWorkspace = 200;
    public const int KeysForUser = 100;
    public const int SessionsForUser = 100;
    public const int ServiceKeys = 1_000;
    public const int HostExceptions = 1_000;
    public const int RoleDescriptionLength = 1_000;
    public const int Hosts = 10_000;
}

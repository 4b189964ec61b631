namespace Workspaces.Grains;

/// <summary>An open invitation. A workspace has at most one for each address.</summary>
[GenerateSerializer, Immutable, Alias("invitation")]
public sealed record Invitation([property: Id(0)] EmailAddress Email) : IKeyed
{
    public static readonly TimeSpan Lifetime = TimeSpan.FromDays(7);

    public string Key => Email.Key;
}

namespace Workspaces.Grains;

/// <param name="Role">The built-in role that they hold directly.</param>
[GenerateSerializer, Immutable, Alias("member")]
public sealed record Member([property: Id(0)] UserId UserId, [property: Id(1)] Role Role, [property: Id(2)] DateTimeOffset JoinedAt) : IKeyed
{
    public string Key => UserId.Value;
}

namespace Workspaces.Client;

/// <summary>A service key to create.</summary>
public sealed class NewServiceKey
{
    /// <summary>What it is for.</summary>
    public required string Name { get; init; }

    /// <summary>One or more of <c>check</c>, <c>provision</c> and <c>delegate</c>.</summary>
    public required IReadOnlyList<string> Scopes { get; init; }
}

/// <summary>A service key with its secret, which is shown only this once.</summary>
public sealed class IssuedServiceKey
{
    /// <summary>The id that revokes it.</summary>
    public required string Id { get; init; }

    /// <summary>The secret for <see cref="WorkspacesOptions.Token"/>.</summary>
    public required string Token { get; init; }
}

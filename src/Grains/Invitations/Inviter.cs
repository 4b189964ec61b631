namespace Workspaces.Grains;

/// <summary>Who issued an invitation: a user, a provision key, or a user through a delegating key.</summary>
[GenerateSerializer, Immutable, Alias("inviter")]
public sealed record Inviter([property: Id(0)] UserId? UserId, [property: Id(1)] string? ServiceKeyId)
{
    public static Inviter Of(Caller caller) => new(caller.UserId, caller.UsesServiceKey ? caller.CredentialId : null);
}

/// <summary>Inviters as the callers that they would be if they came back now. One who could no longer call is absent.</summary>
[GenerateSerializer, Immutable, Alias("inviters")]
internal sealed record Inviters([property: Id(0)] Dictionary<Inviter, Caller> Current)
{
    public static async Task<Inviters> AsNow(IEnumerable<Inviter> inviters, Callers callers, RegistryLease registry)
    {
        var current = new Dictionary<Inviter, Caller>();
        foreach (var inviter in inviters.Distinct())
        {
            var key = inviter.ServiceKeyId is { } keyId ? (await registry.Current()).ServiceKeys.GetValueOrDefault(keyId) : null;
            var user = inviter.UserId is { } userId ? await callers.ProfileOf(userId) : null;
            if (AsCaller(inviter, key, user) is { } caller)
            {
                current.Add(inviter, caller);
            }
        }

        return new(current);
    }

    /// <summary>The inviter's authority in the workspace, or null when they may no longer manage its members.</summary>
    public Authority? AuthorityOf(Invitation invitation, WorkspaceState workspace, Policy policy) =>
        Current.TryGetValue(invitation.Inviter, out var caller)
        && new Authority(caller, workspace.Id, WorkspaceState.StandingIn(workspace, caller.UserId), policy) is var authority
        && authority.Require(Permissions.MembersManage, changes: true) is null
            ? authority
            : null;

    /// <summary>An invitation is good for seven days, and only while its inviter could still issue it.</summary>
    public bool StandBehind(Invitation invitation, WorkspaceState workspace, Policy policy, DateTimeOffset now) =>
        now < invitation.ExpiresAt && AuthorityOf(invitation, workspace, policy) is { } authority && workspace.MayOffer(authority, invitation.Offer) is null;

    private static Caller? AsCaller(Inviter inviter, ServiceKey? key, UserProfile? user) => (inviter, key, user) switch
    {
        ({ UserId: null }, not null, _) => new(CredentialKind.ServiceKey, key.Id, null) { Scopes = key.Scopes },
        (_, _, not { Status: UserStatus.Active, Kind: UserKind.Standard }) => null,
        ({ ServiceKeyId: null }, _, _) => new(CredentialKind.Session, "", user.Id) { Superadmin = user.Superadmin },
        (_, not null, _) => new(CredentialKind.Delegated, key.Id, user.Id),
        _ => null,
    };
}

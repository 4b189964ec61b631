namespace Workspaces.Grains;

/// <summary>The registry of protected hosts, for the API and the console. A removal is the change <see cref="RemoveHost"/>.</summary>
public sealed class HostRegistry(IGrainFactory grains, RegistryLease lease, Callers callers, Checker checker, Standings standings, Policy policy)
{
    public async Task<Result<ProtectedHost>> Register(Caller caller, HostName name, HostBinding? binding) =>
        await Verify(caller, binding) ?? await grains.Platform().Change(caller, new RegisterHost(name, binding));

    public async Task<Result<ProtectedHost>> Rebind(Caller caller, HostName name, HostBinding? binding) =>
        await Verify(caller, binding) ?? await grains.Platform().Change(caller, new RebindHost(name, binding));

    /// <summary>By name.</summary>
    public async Task<Result<Page<ProtectedHost>>> List(Caller caller, PageRequest page) => Gates.Superadmin.Admit(caller) is { } refusal
        ? refusal
        : page.Of((await lease.Current()).Hosts.Values.Where(host => host.Matches(page.Search)), host => host.Name.Value);

    /// <summary>What the caller can reach, by name. An exception that opens part of a registered wildcard is listed under its own name.</summary>
    public async Task<Result<Page<ProtectedHost>>> ReachableBy(Caller caller, PageRequest page)
    {
        if (Gates.OwnHosts.Admit(caller) is { } refusal)
        {
            return refusal;
        }

        if (caller.UserId is not { } id || await callers.ProfileOf(id) is not { } user)
        {
            return Refusal.Unauthenticated;
        }

        var (narrowing, found) = (Narrowing.Of(caller), new List<ProtectedHost>());
        var candidates = Candidates(await lease.Current(), user.HostAccess)
            .Where(host => string.CompareOrdinal(host.Name.Value, page.After) > 0 && host.Matches(page.Search))
            .OrderBy(host => host.Name.Value, StringComparer.Ordinal);
        foreach (var chunk in candidates.Chunk(Limits.MaxPageSize).TakeWhile(_ => found.Count <= page.Limit))
        {
            HostBinding[] bindings = [.. chunk.Select(host => host.Binding).OfType<HostBinding>().Distinct()];
            var decisions = await checker.DecideUnmeasured(id, [.. bindings.Select(binding => binding.Question)], narrowing);
            var held = bindings.Where((_, index) => decisions[index].Allowed).ToHashSet();
            found.AddRange(chunk.Where(host => host.Binding is { } binding ? held.Contains(binding) : HostRules.Reaches(user, narrowing, host.Name)));
        }

        return page.OfSorted(found, host => host.Name.Value);
    }

    private static IEnumerable<ProtectedHost> Candidates(Registry registry, HostAccess access) => registry.Hosts.Values.Concat(
        from exception in access.Exceptions
        where !access.AllowAll && !registry.Hosts.ContainsKey(exception)
        let wildcard = registry.FindHost(new(exception))
        where wildcard is { Binding: null }
        select wildcard with { Name = new(exception) });

    /// <summary>Catches mistakes. It guards nothing, since a host whose workspace or permission goes away denies.</summary>
    private async Task<Refusal?> Verify(Caller caller, HostBinding? binding) => Gates.Superadmin.Admit(caller) ?? (
        binding is null ? null
        : policy.Find(binding.Permission) is not { Kind: not PermissionKind.System } ? Refusal.Invalid("permission", "It must be a permission that a workspace can give, such as workspace.read.")
        : await standings.Of(null, binding.WorkspaceId) is null ? Refusal.Invalid("workspaceId", "There is no such workspace. Check the id; ids are case-sensitive.")
        : null);
}

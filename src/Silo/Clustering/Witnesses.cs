using Orleans.Concurrency;
using Orleans.Runtime.Services;
using Orleans.Services;

namespace Workspaces.Silo;

/// <summary>Each silo's word on whether another is still a member.</summary>
[Alias("witness")]
public interface IWitnessService : IGrainService
{
    /// <summary>True if this silo does not hold the asker for dead, and knows of no living silo that was not asked.</summary>
    [Alias("vouch")]
    Task<bool> Vouch(SiloAddress asker, SiloAddress[] asked);
}

[Reentrant]
internal sealed class WitnessService(GrainId id, Orleans.Runtime.Silo silo, ILoggerFactory loggers, IClusterMembershipService membership)
    : GrainService(id, silo, loggers), IWitnessService
{
    public Task<bool> Vouch(SiloAddress asker, SiloAddress[] asked)
    {
        var living = Witnesses.Living(membership).ToHashSet();
        return Task.FromResult(living.Remove(asker) && living.IsSubsetOf(asked));
    }
}

/// <summary>Asks the other silos.</summary>
internal sealed class Witnesses(IServiceProvider services, IClusterMembershipService membership, ILocalSiloDetails self)
    : GrainServiceClient<IWitnessService>(services)
{
    public static IEnumerable<SiloAddress> Living(IClusterMembershipService membership) =>
        membership.CurrentSnapshot.Members.Values.Where(member => member.Status != SiloStatus.Dead).Select(member => member.SiloAddress);

    /// <summary>Whether all vouch for this silo: those that the table last showed alive, and any heard of since.</summary>
    public async Task<bool> AllVouch(IEnumerable<SiloRow> table)
    {
        SiloAddress[] others = [.. table.Where(member => !member.IsDead).Select(member => member.Address).Union(Living(membership)).Except([self.SiloAddress])];
        var answers = await Task.WhenAll(others.Select(other => GetGrainService(other).Vouch(self.SiloAddress, others)));
        return answers.All(vouched => vouched);
    }
}

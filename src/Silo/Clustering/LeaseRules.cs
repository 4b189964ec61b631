namespace Workspaces.Silo;

/// <summary>A silo as the membership table shows it. The ages are by the database's clock, and null without a lease.</summary>
internal sealed record SiloRow(SiloAddress Address, SiloStatus Status, TimeSpan? SinceFirstRenewal, TimeSpan? SinceLastRenewal)
{
    public bool IsDead => Status == SiloStatus.Dead;
}

/// <summary>
/// When a silo may answer from memory. Its grains move only <see cref="Takeover"/> after the table says that it is
/// dead, so any proof that it was not dead at some moment is good for <see cref="Term"/> from that moment. There are
/// two proofs: the table's own word, and in a database outage the word of every other silo.
/// </summary>
internal static class LeaseRules
{
    public static TimeSpan RenewEvery { get; } = TimeSpan.FromMilliseconds(400);

    public static TimeSpan Term { get; } = TimeSpan.FromSeconds(2.5);

    public static TimeSpan Takeover { get; } = TimeSpan.FromSeconds(3);

    /// <summary>How long after the table's last word the other silos' word is enough.</summary>
    public static TimeSpan LongestOutage { get; } = TimeSpan.FromSeconds(30);

    /// <summary>The times are when the proofs were asked for, on any one clock that only runs forward.</summary>
    public static TimeSpan End(TimeSpan renewed, TimeSpan? witnessed) =>
        witnessed > renewed ? new[] { witnessed.Value + Term, renewed + LongestOutage }.Min() : renewed + Term;

    /// <summary>
    /// Whether a silo that was declared dead may yet be answering on the word of others that were cut off with it, or
    /// alone. That cannot be so if it knew of a silo that is still alive, for it needs that one's word too.
    /// </summary>
    public static bool MayStillAnswer(SiloRow dead, IEnumerable<SiloRow> table) =>
        dead.IsDead
        && dead.SinceLastRenewal < LongestOutage + (Takeover - Term)
        && !table.Any(other => !other.IsDead && (other.SinceFirstRenewal > dead.SinceLastRenewal || TookItsPort(other, dead)));

    private static bool TookItsPort(SiloRow other, SiloRow dead) => other.Address.Endpoint.Equals(dead.Address.Endpoint);
}

using System.Net;

namespace Workspaces.Silo;

/// <summary>This silo's lease as the membership table records it.</summary>
internal sealed class LeaseTable(MembershipDatabase membership, SiloAddress self)
{
    private const string IsMe = "address = @address AND port = @port AND generation = @generation";

    public static string Renewal(ServerDialect dialect) => $"""
        UPDATE cluster_members SET last_renewed_at = {dialect.Now}, first_renewed_at = COALESCE(first_renewed_at, {dialect.Now})
        WHERE {IsMe} AND status <> {(int)SiloStatus.Dead};
        SELECT address, port, generation, status, first_renewed_at, last_renewed_at, {dialect.Now} AS now_at FROM cluster_members
        """;

    public static string Release => $"UPDATE cluster_members SET last_renewed_at = NULL WHERE {IsMe}";

    /// <summary>It is a write, so a replica that has fallen behind cannot grant it.</summary>
    public async Task<SiloRow[]> Renew()
    {
        var rows = await membership.Database.Query(ForMe(Renewal(membership.Database.Dialect)), row => (
            Address: SiloAddress.New(IPAddress.Parse(row.GetString(0)), row.GetInt32(1), row.GetInt32(2)),
            Status: (SiloStatus)row.GetInt32(3),
            First: row[4] as long?,
            Last: row[5] as long?,
            Now: row.GetInt64(6)));
        TimeSpan? Since(long? time) => time is null ? null : TimeSpan.FromMilliseconds(rows[0].Now - time.Value);
        return [.. rows.Select(row => new SiloRow(row.Address, row.Status, Since(row.First), Since(row.Last)))];
    }

    /// <summary>Tells later silos that they need not wait for this one.</summary>
    public Task GiveBack() => membership.Database.Write(ForMe(Release));

    private Sql ForMe(string text) => new(
        text,
        ("address", self.Endpoint.Address.ToString()),
        ("port", self.Endpoint.Port),
        ("generation", self.Generation));
}

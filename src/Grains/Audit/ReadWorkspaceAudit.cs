namespace Workspaces.Grains;

[GenerateSerializer, Immutable, Alias("read-workspace-audit")]
public sealed record ReadWorkspaceAudit([property: Id(0)] AuditFilter Filter, [property: Id(1)] PageRequest Page) : WorkspaceQuery<Page<AuditEntry>>
{
    public override string Permission => Permissions.AuditRead;

    public override async ValueTask<Result<Page<AuditEntry>>> Answer(WorkspaceState workspace, Authority authority, IListStore lists) =>
        await lists.Audit(Filter with { WorkspaceId = workspace.Id }, Page);
}

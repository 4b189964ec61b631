using System.Text.Json;

namespace Workspaces.Api;

/// <summary>A page of the audit log, with the names of the users in it.</summary>
/// <param name="Global">It spans all workspaces.</param>
internal sealed record AuditList(Page<AuditEntry> Page, Dictionary<string, string> Names, bool Global)
{
    public static readonly string[] Filters = ["action", "actor", "target", "from", "to", "q"];

    public static async Task<AuditList> Of(IGrainFactory grains, Page<AuditEntry> page, bool global) => new(
        page,
        await grains.NamesOf(page.Items.SelectMany(entry => Facts(entry).Where(fact => NamesUser(fact.Name)).Select(fact => fact.Value)
            .Concat([entry.Actor.Type == "user" ? entry.Actor.Id : null, entry.Target.Type == "user" ? entry.Target.Id : null]))),
        global);

    public static bool NamesUser(string fact) => fact == "ownerId" || fact.EndsWith("userId", StringComparison.OrdinalIgnoreCase);

    /// <summary>The form asks for whole days, and includes the last.</summary>
    public static AuditFilter Filter(ConsolePage page, Fields fields) => new AuditQuery(page.Asked("action"), page.Asked("actor"), page.Asked("target"), null, null).ToFilter(fields) with
    {
        From = fields.Day("from", page.Asked("from")),
        To = fields.Day("to", page.Asked("to"))?.AddDays(1),
    };

    /// <summary>What an entry's data says, with the names of nested fields joined by dots.</summary>
    public static IEnumerable<(string Name, string Value)> Facts(AuditEntry entry) => Flatten("", JsonElement.Parse(entry.Data));

    public string NameOf(AuditActor actor) => actor.Type switch
    {
        "user" => Names.GetValueOrDefault(actor.Id, actor.Id),
        "system" => T("The service"),
        _ => actor.Id,
    };

    public string TargetOf(AuditEntry entry) => entry.Target.Type == "user"
        ? Names.GetValueOrDefault(entry.Target.Id, entry.Target.Id)
        : Facts(entry).FirstOrDefault(fact => fact.Name is "name" or "to.name" or "groupName" or "email").Value ?? entry.Target.Id;

    private static IEnumerable<(string Name, string Value)> Flatten(string name, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().SelectMany(field => Flatten(name == "" ? field.Name : $"{name}.{field.Name}", field.Value)),
        JsonValueKind.Array => value.GetArrayLength() == 0 ? [] : [(name, string.Join(", ", value.EnumerateArray()))],
        JsonValueKind.Null => [],
        JsonValueKind.String => [(name, value.GetString()!)],
        _ => [(name, value.GetRawText())],
    };
}

using System.Globalization;
using System.Xml.Linq;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;

namespace Workspaces.Silo;

/// <summary>Keeps ASP.NET Core's data-protection keys in the database, so that every Api can read what another wrote.</summary>
internal sealed class ProtectionKeys(Database database) : IXmlRepository
{
    private volatile int lastSeen;

    public static void AddTo(IServiceCollection services)
    {
        services.AddDataProtection().SetApplicationName("Workspaces");
        services.AddOptions<KeyManagementOptions>().Configure<Database>((options, database) => options.XmlRepository = new ProtectionKeys(database));
    }

    // The interface is synchronous. It is called at start and about once a day.
    public IReadOnlyCollection<XElement> GetAllElements()
    {
        var rows = Task.Run(() => database.Query(new("SELECT name, element FROM protection_keys"), row => (Name: row.GetString(0), Xml: row.GetString(1)))).GetAwaiter().GetResult();
        lastSeen = rows.Select(row => int.TryParse(row.Name, CultureInfo.InvariantCulture, out var number) ? number : 0).DefaultIfEmpty().Max();
        return [.. rows.Select(row => XElement.Parse(row.Xml))];
    }

    /// <summary>
    /// Keys are numbered, so that of nodes that add one at once only the first succeeds. Each reads again after adding,
    /// and so takes up the winner's. Otherwise one could use a key that another does not load until the next day.
    /// </summary>
    public void StoreElement(XElement element, string friendlyName) => Task.Run(() => database.Write(new Sql(
        database.Dialect.InsertIfAbsent("protection_keys", ["name", "element"], "name"),
        ("name", element.Name == "key" ? $"{lastSeen + 1}" : friendlyName),
        ("element", element.ToString(SaveOptions.DisableFormatting))))).GetAwaiter().GetResult();
}

using System.Xml.Linq;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;

namespace Workspaces.Silo;

/// <summary>Keeps ASP.NET Core's data-protection keys in the database, so that every Api can read what another wrote.</summary>
internal sealed class ProtectionKeys(Database database) : IXmlRepository
{
    public static void AddTo(IServiceCollection services)
    {
        services.AddDataProtection().SetApplicationName("Workspaces");
        services.AddOptions<KeyManagementOptions>().Configure<Database>((options, database) => options.XmlRepository = new ProtectionKeys(database));
    }

    // The interface is synchronous. It is called at start and about once a day.
    public IReadOnlyCollection<XElement> GetAllElements() =>
        Task.Run(() => database.Query(new("SELECT element FROM protection_keys"), row => XElement.Parse(row.GetString(0)))).GetAwaiter().GetResult();

    public void StoreElement(XElement element, string friendlyName) => Task.Run(() => database.Write(new Sql(
        database.Dialect.InsertIfAbsent("protection_keys", ["name", "element"], "name"),
        ("name", friendlyName),
        ("element", element.ToString(SaveOptions.DisableFormatting))))).GetAwaiter().GetResult();
}

using System.Xml.Linq;
using Microsoft.AspNetCore.DataProtection.Repositories;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <summary>Keeps ASP.NET's protection keys in the store, where every node finds them.</summary>
internal sealed class StoredProtectionKeys(Database database) : IXmlRepository
{
    public IReadOnlyCollection<XElement> GetAllElements() => WaitFor(() => database.ReadAsync(ReadKeysAsync));

    public void StoreElement(XElement element, string friendlyName) =>
        WaitFor(() => database.WriteAsync(session => AddKeyAsync(session, element)));

    // The interface is synchronous, and the store is not.
    private static T WaitFor<T>(Func<Task<T>> work) => Task.Run(work).GetAwaiter().GetResult();

    private static Task<List<XElement>> ReadKeysAsync(Session session) =>
        session.QueryAsync("SELECT xml FROM protection_keys", row => XElement.Parse(row.GetString(0)));

    private Task<int> AddKeyAsync(Session session, XElement key)
    {
        DateOnly today = DateOnly.FromDateTime(database.Now.UtcDateTime);
        return session.ExecuteAsync(
            "INSERT INTO protection_keys (day, xml) VALUES ($1, $2) ON CONFLICT (day) DO NOTHING",
            today.DayNumber,
            key.ToString()
        );
    }
}

using System.Collections.Concurrent;
using SkuGrid.Planning.Items;

namespace SkuGrid.Storage;

/// <summary>Order days as they are stored, such as "Mon, Thu". Each tick of each SKU reads and writes them.</summary>
internal static class StoredDays
{
    private const string Separator = ", ";

    private static readonly ConcurrentDictionary<OrderDays, string> NamesByDays = [];
    private static readonly ConcurrentDictionary<string, OrderDays> DaysByNames = [];

    /// <returns>Null for any day.</returns>
    public static string? Names(OrderDays days) => days == OrderDays.Any ? null : NamesByDays.GetOrAdd(days, Write);

    public static OrderDays Days(string? names) => names is null ? OrderDays.Any : DaysByNames.GetOrAdd(names, Read);

    private static string Write(OrderDays days)
    {
        IEnumerable<OrderDays> single = Enum.GetValues<OrderDays>().Where(day => (days & day) != 0);
        return string.Join(Separator, single.Select(StoredNames.Weekdays.Name));
    }

    private static OrderDays Read(string names)
    {
        OrderDays days = OrderDays.Any;
        foreach (string name in names.Split(Separator))
            days |= StoredNames.Weekdays.Member(name);
        return days;
    }
}

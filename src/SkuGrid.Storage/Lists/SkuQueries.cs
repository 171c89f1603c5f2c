using System.Data.Common;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Storage;

internal sealed record SkuListing(Item Item, string Class, Order? LatestOrder);

/// <summary>What a list can be filtered by.</summary>
internal sealed record FilterChoices(string[] Locations, string[] Groups, string[] Suppliers);

/// <summary>Lists SKUs from the query tables, without waking their grains.</summary>
internal static class SkuQueries
{
    public const string JoinLatestOrder = "LEFT JOIN orders o ON o.period = s.planned_period AND o.sku_id = s.id";

    public static Task<int> CountSkusAsync(this Session session, SkuFilter filter)
    {
        Conditions where = filter.ToConditions();
        return session.SingleAsync(
            $"SELECT COUNT(*) FROM skus s {JoinFor(filter)} {where}",
            row => row.GetInt32(0),
            where.Values
        );
    }

    public static Task<List<SkuListing>> ListSkusAsync(this Session session, SkuFilter filter, ListWindow window)
    {
        Conditions where = filter.ToConditions();
        string sql = window.Query("s.item, s.class, o.detail", JoinLatestOrder, where);
        return session.QueryAsync(sql, ReadListing, where.Values);
    }

    /// <summary>The settings of all that match, in the order of their codes.</summary>
    public static Task<List<Item>> ItemsAsync(this Session session, SkuFilter filter)
    {
        Conditions where = filter.ToConditions();
        string sql = $"SELECT s.item FROM skus s {JoinFor(filter)} {where} ORDER BY s.sku, s.location";
        return session.QueryAsync(sql, row => row.GetItem(0), where.Values);
    }

    public static async Task<FilterChoices> FilterChoicesAsync(this Session session)
    {
        Account[] accounts = [.. (await session.AccountsAsync()).Keys];
        List<string> paths = await session.QueryAsync("SELECT DISTINCT group_path FROM skus", row => row.GetString(0));
        return new(
            Sorted(accounts.Select(account => account.Location)),
            Sorted(paths.SelectMany(WithParents)),
            Sorted(accounts.Select(account => account.Supplier))
        );
    }

    private static string JoinFor(SkuFilter filter) => filter.Dead ? JoinLatestOrder : "";

    // As they are written, since that is how a filter compares them.
    private static IEnumerable<string> WithParents(string path)
    {
        string[] levels = path.Split('/');
        return Enumerable.Range(1, levels.Length).Select(depth => string.Join('/', levels[..depth]));
    }

    private static string[] Sorted(IEnumerable<string> names) =>
        [.. names.Where(name => name.Length > 0).Distinct().Order(StringComparer.OrdinalIgnoreCase)];

    private static SkuListing ReadListing(DbDataReader row) =>
        new(Item: row.GetItem(0), Class: row.GetString(1), LatestOrder: row.IsDBNull(2) ? null : row.GetOrder(2));
}

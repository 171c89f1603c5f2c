using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;

namespace SkuGrid.Planning.Inputs;

/// <summary>Moves an input's rows from one SKU to another. Where two become one, their quantities add up.</summary>
internal static class Renaming
{
    public static void RenameEverywhere(this Input input, Func<SkuId, SkuId> rename)
    {
        input.RenameRows(rename);
        Move(input.Promotions, rename, (first, second) => [.. first, .. second]);
        for (int i = 0; i < input.Items.Count; i++)
            input.Items[i] = input.Items[i] with { Id = rename(input.Items[i].Id) };
    }

    /// <summary>All tables but the items.</summary>
    public static void RenameRows(this Input input, Func<SkuId, SkuId> rename)
    {
        input.RenameSales(rename);
        input.RenameStock(rename);
        Move(input.Forecasts, rename, (first, second) => [.. first.UnionBy(second, forecast => forecast.Date)]);
        Move(input.Overrides, rename, (first, second) => [.. first, .. second]);
    }

    public static void RenameSales(this Input input, Func<SkuId, SkuId> rename)
    {
        Move(input.Sales, rename, SalesList.Sum);
        Move(input.Lines, rename, (first, second) => [.. first.Concat(second).OrderBy(batch => batch.Date)]);
        for (int i = 0; i < input.Doubts.Count; i++)
        {
            Doubt doubt = input.Doubts[i];
            if (doubt.Subject.Sku.Length > 0)
                input.Doubts[i] = doubt with { Subject = rename(doubt.Subject) };
        }
    }

    public static void RenameStock(this Input input, Func<SkuId, SkuId> rename)
    {
        Move(input.Counts, rename, (first, second) => first + second);
        Move(input.Incoming, rename, (first, second) => first + second);
        Move(input.Expiries, rename, (first, second) => [.. first, .. second]);
        Move(input.Waste, rename, (first, second) => [.. first, .. second]);
        Move(input.OpenOrders ?? [], rename, (first, second) => [.. first, .. second]);
        Move(input.Receipts, rename, (first, second) => [.. first, .. second]);
    }

    private static void Move<T>(Dictionary<SkuId, T> table, Func<SkuId, SkuId> rename, Func<T, T, T> join)
    {
        KeyValuePair<SkuId, T>[] moving = [.. table.Where(row => rename(row.Key) != row.Key)];
        foreach (KeyValuePair<SkuId, T> row in moving)
            table.Remove(row.Key);
        foreach ((SkuId from, T rows) in moving)
        {
            SkuId to = rename(from);
            table[to] = table.TryGetValue(to, out T? present) ? join(present, rows) : rows;
        }
    }
}

using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Planning.Intakes;

/// <summary>Rows of SKUs that have no item.</summary>
internal static class UnknownSkus
{
    private const int Examples = 3;

    /// <summary>Drops them, with a warning that counts them. A table that has no others is refused.</summary>
    public static void Drop(Input input, Func<SkuId, bool> known)
    {
        Drop(input.Sales, "sales", known, input.Warnings);
        Drop(input.Counts, "stock", known, input.Warnings);
        Drop(input.OpenOrders ?? [], "open orders", known, input.Warnings);
        Drop(input.Receipts, "receipts", known, input.Warnings);
        Drop(input.Waste, "waste", known, input.Warnings);
        Drop(input.Forecasts, "forecasts", known, input.Warnings);
        Drop(input.Overrides, "overrides", known, input.Warnings);
    }

    private static void Drop<T>(Dictionary<SkuId, T> table, string name, Func<SkuId, bool> known, List<string> warnings)
    {
        SkuId[] unknown = [.. table.Keys.Where(id => !known(id)).Order()];
        if (unknown.Length == 0)
            return;
        if (unknown.Length == table.Count)
        {
            throw new InputException(
                name,
                $"no SKU in it is a known item, such as '{unknown[0]}'. "
                    + "Its codes and locations must be those of the items or the sales. "
                    + "--column sku=NAME chooses the codes."
            );
        }

        foreach (SkuId id in unknown)
            table.Remove(id);
        string examples = string.Join(", ", unknown.Take(Examples).Select(id => $"'{id}'"));
        warnings.Add($"{name}: left out {unknown.Length} unknown SKU(s), such as {examples}. " + Advice(name));
    }

    private static string Advice(string table) =>
        table == "sales"
            ? "Add them to items.csv, or give --lead-time, and send their rows again."
            : "They have no sales. To plan them, add them to items.csv and send their rows again.";
}

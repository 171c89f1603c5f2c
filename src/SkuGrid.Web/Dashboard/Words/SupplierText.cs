namespace SkuGrid.Web.Dashboard;

/// <summary>A supplier's terms and lead times in words.</summary>
internal static class SupplierText
{
    public static string Terms(this ShopText shop, SupplierRow terms)
    {
        string?[] parts =
        [
            terms.MinValue > 0 ? $"minimum {shop.Amount(terms.MinValue)}" : null,
            terms.DeliveryCost > 0 ? $"delivery {shop.Amount(terms.DeliveryCost)}" : null,
            terms.FreeOver > 0 ? $"free over {shop.Amount(terms.FreeOver)}" : null,
            terms.TruckSize > 0 ? $"trucks of {shop.Units(terms.TruckSize)}" : null,
            terms.OrderDays is { } days ? $"orders on {days}" : null,
            terms.Approve is true ? "needs approval" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    /// <summary>One time, or the range of several.</summary>
    public static string Range(this ShopText shop, IEnumerable<double?> periods)
    {
        double[] known = [.. periods.OfType<double>().Select(each => Math.Round(each, 1))];
        if (known.Length == 0)
            return Show.Missing;

        return known.Min() == known.Max()
            ? shop.Periods(known[0])
            : $"{shop.Units(known.Min())} to {shop.Periods(known.Max())}";
    }

    /// <summary>Whether more than one in five of its orders has come late.</summary>
    public static bool IsOftenLate(this SupplierReport supplier) => supplier.OnTime < 0.8;
}

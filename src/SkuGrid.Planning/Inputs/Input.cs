namespace SkuGrid.Planning;

/// <summary>An order on its way, or goods received, with the date.</summary>
internal readonly record struct Delivery(DateOnly Due, double Quantity);

/// <summary>The retailer's own forecast for the period that holds a date.</summary>
internal readonly record struct DatedForecast(DateOnly Date, double Mean, double? Sd);

/// <summary>Everything handed over at once, each value checked by itself but not yet against the store.</summary>
internal sealed class Input
{
    public List<ItemChange> Items { get; } = [];

    /// <summary>Sales and in-stock flags: for each SKU at most one entry a date, in order.</summary>
    public Dictionary<SkuId, List<SalesEntry>> Sales { get; } = [];

    /// <summary>The dates that the sales table names. It speaks for every period from the first to the last.</summary>
    public SortedSet<DateOnly> SalesDates { get; } = [];

    public Dictionary<SkuId, double> Counts { get; } = [];

    /// <summary>Null where no list was given; an empty list says that nothing is in transit.</summary>
    public Dictionary<SkuId, List<Delivery>>? OpenOrders { get; set; }

    /// <summary>Whether <see cref="OpenOrders"/> speaks only for the SKUs that it names.</summary>
    public bool OpenOrdersArePartial { get; set; }

    public Dictionary<SkuId, List<Delivery>> Receipts { get; } = [];

    public Dictionary<SkuId, List<DatedForecast>> Forecasts { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Every SKU that any table names.</summary>
    public HashSet<SkuId> Named() => [.. Items.Select(change => change.Id), .. Sales.Keys, .. Counts.Keys, .. (OpenOrders ?? []).Keys, .. Receipts.Keys, .. Forecasts.Keys];

    /// <summary>Drops the rows of SKUs that have no item, with a warning that counts them.</summary>
    public void DropUnknown(Func<SkuId, bool> known)
    {
        Drop(Sales, "sales");
        Drop(Counts, "stock");
        Drop(OpenOrders ?? [], "open orders");
        Drop(Receipts, "receipts");
        Drop(Forecasts, "forecasts");

        void Drop<T>(Dictionary<SkuId, T> table, string name)
        {
            SkuId[] unknown = [.. table.Keys.Where(id => !known(id)).Order()];
            if (unknown.Length > 0 && unknown.Length == table.Count)
                throw new InputException(name, $"no SKU in it is a known item, such as '{unknown[0]}'. Codes and locations must match items.csv exactly.");
            foreach (SkuId id in unknown)
                table.Remove(id);
            if (unknown.Length > 0)
                Warnings.Add($"{name}: left out {unknown.Length} unknown SKU(s), such as {string.Join(", ", unknown.Take(3).Select(id => $"'{id}'"))}. Add them to items.csv and send their rows again.");
        }
    }
}

using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Inputs;

/// <summary>A planner's quantity for the order of the period that holds a date. Null gives the policy's back.</summary>
internal readonly record struct DatedOverride(DateOnly Date, double? Quantity, Place Place);

/// <summary>Everything handed over at once, each value checked by itself but not yet against the store.</summary>
internal sealed class Input
{
    public const string DefaultsHint =
        " Or give --lead-time, --holding-cost and --lost-sale-cost for all SKUs in the sales.";

    public List<ItemChange> Items { get; } = [];

    /// <summary>
    /// Settings for new SKUs that do not give their own. If they are complete, SKUs that only the sales name are
    /// created too.
    /// </summary>
    public ItemDefaults Defaults { get; set; } = new();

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

    public Dictionary<SkuId, List<DatedOverride>> Overrides { get; } = [];

    /// <summary>Null where no list was given; a list replaces the one before.</summary>
    public List<SupplierClosure>? SupplierClosures { get; set; }

    public List<string> Warnings { get; } = [];

    /// <summary>Whether it has counts or open orders, which hold for the period being planned.</summary>
    public bool DescribesStock() => Counts.Count > 0 || OpenOrders is not null;

    public bool HasDatedRows() => Sales.Count + Receipts.Count + Forecasts.Count + Overrides.Count > 0;

    /// <summary>The calendar that the spacing of the sales shows; null where they have fewer than two dates.</summary>
    public PeriodCalendar? SalesSpacing() => PeriodCalendar.FromSpacing([.. SalesDates]);

    /// <summary>Every SKU that any table names.</summary>
    public HashSet<SkuId> Named() =>
        [
            .. Items.Select(change => change.Id),
            .. Sales.Keys,
            .. Counts.Keys,
            .. (OpenOrders ?? []).Keys,
            .. Receipts.Keys,
            .. Forecasts.Keys,
            .. Overrides.Keys,
        ];
}

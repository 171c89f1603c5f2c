using SkuGrid.Planning.Announcing;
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
    public List<ItemChange> Items { get; } = [];

    public List<SupplierChange> Suppliers { get; } = [];

    /// <summary>
    /// Settings for new SKUs that do not give their own. With a lead time, SKUs that only the sales name are created
    /// too.
    /// </summary>
    public ItemDefaults Defaults { get; set; } = new();

    /// <summary>Sales and in-stock flags: for each SKU at most one entry a date, in order.</summary>
    public Dictionary<SkuId, SalesList> Sales { get; private init; } = [];

    /// <summary>The dates that the sales table names. It speaks for every period from the first to the last.</summary>
    public SortedSet<DateOnly> SalesDates { get; } = [];

    /// <summary>Where the sales came as till lines with times or receipts: the lines behind each entry.</summary>
    public Dictionary<SkuId, List<LineBatch>> Lines { get; } = [];

    /// <summary>The stretches between several files of sales that none of them speaks for.</summary>
    public List<(DateOnly First, DateOnly Last)> SalesGaps { get; } = [];

    /// <summary>The last period of the sales, if they show only its beginning.</summary>
    public Period? Unfinished { get; set; }

    /// <summary>The present date, where it is known.</summary>
    public DateOnly? Today { get; init; }

    public Dictionary<SkuId, double> Counts { get; private init; } = [];

    /// <summary>What the stock list shows to be on its way, without dates.</summary>
    public Dictionary<SkuId, double> Incoming { get; } = [];

    /// <summary>The parts of the counts that have an expiry date.</summary>
    public Dictionary<SkuId, List<DatedUnits>> Expiries { get; } = [];

    /// <summary>What was thrown away.</summary>
    public Dictionary<SkuId, List<DatedUnits>> Waste { get; private init; } = [];

    /// <summary>Whether the counts are only a column of a list of products.</summary>
    public bool CountsAreFromCatalogue { get; set; }

    /// <summary>Whether a SKU that the count of its location leaves out has no stock.</summary>
    public bool UncountedIsZero { get; set; }

    /// <summary>Null where no list was given; an empty list says that nothing is in transit.</summary>
    public Dictionary<SkuId, List<Delivery>>? OpenOrders { get; set; }

    /// <summary>Whether <see cref="OpenOrders"/> speaks only for the SKUs that it names.</summary>
    public bool OpenOrdersArePartial { get; set; }

    public Dictionary<SkuId, List<Delivery>> Receipts { get; private init; } = [];

    public Dictionary<SkuId, List<DatedForecast>> Forecasts { get; private init; } = [];

    public Dictionary<SkuId, List<DatedOverride>> Overrides { get; private init; } = [];

    /// <summary>Promotions and prices. Until they are placed, an empty location stands for all.</summary>
    public Dictionary<SkuId, List<DatedPromotion>> Promotions { get; private init; } = [];

    public List<NamedEvent> Events { get; } = [];

    /// <summary>Where this is given, only these are dropped, and <see cref="Events"/> are added to the rest.</summary>
    public List<NamedEvent>? EventsToDrop { get; set; }

    /// <summary>Whose holidays count as events; null to keep the store's.</summary>
    public Country? Country { get; init; }

    /// <summary>Null where no list was given; a list replaces the one before.</summary>
    public List<SupplierClosure>? SupplierClosures { get; set; }

    public List<string> Warnings { get; } = [];

    /// <summary>What was understood and assumed, where that is not plain.</summary>
    public List<string> Notes { get; } = [];

    public List<Doubt> Doubts { get; } = [];

    /// <summary>The kinds of doubt that have been looked into afresh, so that earlier ones no longer hold.</summary>
    public HashSet<DoubtKind> Reviewed { get; } = [];

    /// <summary>For the store to remember.</summary>
    public ReadingMemory Memory { get; } = new();

    /// <summary>Warns of some SKUs, and has their orders say so too.</summary>
    /// <param name="kind">The kind of doubt.</param>
    /// <param name="ids">The SKUs. If there are none, nothing is said.</param>
    /// <param name="warning">What follows their names in the warning.</param>
    /// <param name="note">A sentence for each one's order.</param>
    public void Doubt(DoubtKind kind, IReadOnlyCollection<SkuId> ids, string warning, string note)
    {
        if (ids.Count == 0)
            return;
        Warnings.Add($"{SkuId.Several(ids)}, {warning}");
        Doubts.AddRange(ids.Select(id => new Doubt(kind, id, note)));
    }

    /// <summary>
    /// A copy of the tables, to see whether they would be refused. It shares the SKUs' lists, which must be replaced
    /// and not changed.
    /// </summary>
    public Input Copy()
    {
        var copy = new Input
        {
            Defaults = Defaults,
            Today = Today,
            Sales = new(Sales),
            Counts = new(Counts),
            CountsAreFromCatalogue = CountsAreFromCatalogue,
            OpenOrders = OpenOrders is null ? null : new(OpenOrders),
            Receipts = new(Receipts),
            Waste = new(Waste),
            Forecasts = new(Forecasts),
            Overrides = new(Overrides),
        };
        copy.Items.AddRange(Items);
        copy.Suppliers.AddRange(Suppliers);
        copy.SalesDates.UnionWith(SalesDates);
        return copy;
    }

    /// <summary>The last period that the sales show whole; null if there are no sales.</summary>
    public Period? LastWholePeriod(PeriodCalendar calendar) =>
        SalesDates.Count == 0 ? null : (Unfinished - 1) ?? calendar.PeriodOf(SalesDates.Max);

    /// <summary>Whether it has counts or open orders, which hold for the period being planned.</summary>
    public bool DescribesStock() => Counts.Count > 0 || OpenOrders is not null;

    /// <summary>Suppliers may come before their items.</summary>
    public bool HasOnlySuppliers() => Suppliers.Count > 0 && Named().Count == 0;

    public bool HasDatedRows() =>
        Sales.Count + Receipts.Count + Waste.Count + Forecasts.Count + Overrides.Count + Promotions.Count + Events.Count
        > 0;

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
            .. Waste.Keys,
            .. Forecasts.Keys,
            .. Overrides.Keys,
        ];
}

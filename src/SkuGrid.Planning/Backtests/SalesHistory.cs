using System.Runtime.InteropServices;
using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Backtests;

/// <summary>One SKU's recorded past.</summary>
/// <param name="Item">Its settings.</param>
/// <param name="Sales">Its sales. The periods in which its location was shut are not yet marked.</param>
/// <param name="Forecasts">The retailer's.</param>
/// <param name="SupplierClosures">Those of its supplier.</param>
/// <param name="Announced">Its promotions and events.</param>
internal sealed record SkuRecord(
    Item Item,
    SalesSeries Sales,
    RetailerForecast[] Forecasts,
    SupplierClosure[] SupplierClosures,
    Announcements Announced
);

/// <summary>An input's items and sales laid out by period, as a store would hold them.</summary>
/// <param name="Calendar">The periods.</param>
/// <param name="First">The first with sales.</param>
/// <param name="End">The one after the last.</param>
/// <param name="Skus">In the order of their codes.</param>
internal sealed record SalesHistory(PeriodCalendar Calendar, Period First, Period End, IReadOnlyList<SkuRecord> Skus)
{
    private readonly Dictionary<SkuId, int> indexes = Skus.Index()
        .ToDictionary(sku => sku.Item.Item.Id, sku => sku.Index);

    public SupplierBook Suppliers { get; init; } = SupplierBook.Empty;

    /// <summary>The number of each supplier and location, as a new store would give them.</summary>
    public IReadOnlyDictionary<Account, int> Accounts { get; } =
        Skus.Select(sku => Account.Of(sku.Item))
            .Distinct()
            .Order()
            .Index()
            .ToDictionary(each => each.Item, each => each.Index + 1);

    public IReadOnlyList<Item> Items { get; } = [.. Skus.Select(sku => sku.Item)];

    public static SalesHistory Of(Input input, PeriodKind? periodKind)
    {
        if (input.SalesDates.Count == 0)
            throw new InputException("sales", "a backtest or a forecast needs some.");

        var options = new PlanOptions(periodKind);
        (PeriodCalendar calendar, Dictionary<SkuId, Item> items, SupplierBook suppliers) = NewStore.Of(input, options);
        new SalesCoverage(input, calendar, Timeline.Empty, options).FindUnfinished();

        Period first = SalesPeriods.FirstWhole(input, calendar);
        Period end = input.Unfinished ?? calendar.PeriodOf(input.SalesDates.Max) + 1;
        IEnumerable<Item> replayed = items.Values.Where(item => item.ReplacedBy is null).OrderBy(item => item.Id);
        var announced = new GivenAnnouncements(input, items.Values, calendar, first, end);
        SkuRecord Record(Item item) => RecordOf(item, announced.For(item), input, calendar, first, end);
        return new(calendar, first, end, [.. replayed.Select(Record)]) { Suppliers = suppliers };
    }

    /// <summary>A SKU's place in <see cref="Skus"/>, if it has one.</summary>
    public int? IndexOf(SkuId id) => indexes.TryGetValue(id, out int index) ? index : null;

    private static SkuRecord RecordOf(
        Item item,
        Announcements announced,
        Input input,
        PeriodCalendar calendar,
        Period first,
        Period end
    )
    {
        List<SalesEntry> entries = [.. input.Sales.GetValueOrDefault(item.Id, [])];
        var forecasts = RetailerForecast.ByPeriod(input.Forecasts.GetValueOrDefault(item.Id, []), calendar);
        Observation[] sales = Observation.Series(
            CollectionsMarshal.AsSpan(entries),
            forecasts,
            SalesEntry.FirstListed(entries, calendar),
            trading: period => SalesPeriods.IsInGap(period, input, calendar) ? Trading.Missing : Trading.Open,
            calendar,
            first,
            end
        );
        return new(
            item,
            new(first, sales),
            forecasts,
            SupplierClosure.Of(input.SupplierClosures ?? [], item),
            announced
        );
    }
}

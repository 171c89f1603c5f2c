using System.Runtime.InteropServices;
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
internal sealed record SkuRecord(
    Item Item,
    SalesSeries Sales,
    RetailerForecast[] Forecasts,
    SupplierClosure[] SupplierClosures
);

/// <summary>An input's items and sales laid out by period, as a store would hold them.</summary>
/// <param name="Calendar">The periods.</param>
/// <param name="First">The first with sales.</param>
/// <param name="End">The one after the last.</param>
/// <param name="Skus">In the order of their codes.</param>
internal sealed record SalesHistory(PeriodCalendar Calendar, Period First, Period End, IReadOnlyList<SkuRecord> Skus)
{
    private const string Needed = "a backtest needs this file, with at least one row.";

    public IReadOnlyList<Item> Items { get; } = [.. Skus.Select(sku => sku.Item)];

    public static SalesHistory Of(Input input, PeriodKind? periodKind)
    {
        List<Item> items = ItemEdits.ItemsAfter(input, stored: _ => null);
        if (items.Count == 0)
            throw new InputException("items.csv", Needed + Input.DefaultsHint);
        if (input.SalesDates.Count == 0)
            throw new InputException("sales.csv", Needed);

        Dictionary<SkuId, Item> byId = items.ToDictionary(item => item.Id);
        UnknownSkus.Drop(input, byId.ContainsKey);
        PeriodCalendar calendar = Timeline.Empty.CalendarFor(input, new(periodKind));
        input.Warnings.AddRange(new InputWarnings(input, byId.GetValueOrDefault, calendar).All(storedSuppliers: []));

        Period first = SalesPeriods.FirstWhole(input, calendar);
        Period end = calendar.PeriodOf(input.SalesDates.Max) + 1;
        return new(calendar, first, end, [.. items.Select(item => RecordOf(item, input, calendar, first, end))]);
    }

    private static SkuRecord RecordOf(Item item, Input input, PeriodCalendar calendar, Period first, Period end)
    {
        List<SalesEntry> entries = input.Sales.GetValueOrDefault(item.Id, []);
        var forecasts = RetailerForecast.ByPeriod(input.Forecasts.GetValueOrDefault(item.Id, []), calendar);
        Observation[] sales = Observation.Series(
            CollectionsMarshal.AsSpan(entries),
            forecasts,
            SalesEntry.FirstListed(entries, calendar),
            trading: _ => Trading.Open,
            calendar,
            first,
            end
        );
        return new(item, new(first, sales), forecasts, SupplierClosure.Of(input.SupplierClosures ?? [], item));
    }
}

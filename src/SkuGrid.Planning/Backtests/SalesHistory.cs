using System.Runtime.InteropServices;

namespace SkuGrid.Planning;

/// <summary>An input's items and sales laid out by period, as a store would hold them.</summary>
internal sealed class SalesHistory
{
    public SalesHistory(Input input, PeriodKind? period)
    {
        Items = input.ItemsAfter(_ => null);
        if (Items.Count == 0 || input.SalesDates.Count == 0)
            throw new InputException(Items.Count == 0 ? "items.csv" : "sales.csv", "a backtest needs this file, with at least one row." + (Items.Count == 0 ? Input.DefaultsHint : ""));
        input.DropUnknown(Items.Select(item => item.Id).ToHashSet().Contains);
        Calendar = Timeline.Empty.CalendarFor(input, new(period));
        (First, End) = (input.FirstWholePeriod(Calendar), Calendar.PeriodOf(input.SalesDates.Max) + 1);
        input.Review(Items.ToDictionary(item => item.Id).GetValueOrDefault, Calendar, []);
        SupplierClosures = [.. input.SupplierClosures ?? []];
        Forecasts = [.. Items.Select(item => Forecast.ByPeriod(input.Forecasts.GetValueOrDefault(item.Id, []), Calendar))];
        Series =
        [
            .. Items.Select(item => input.Sales.GetValueOrDefault(item.Id, [])).Select((entries, i) => Observation.Series(
                CollectionsMarshal.AsSpan(entries),
                Forecasts[i],
                entries.FindIndex(entry => entry.HasSales) is >= 0 and var listed ? Calendar.PeriodOf(entries[listed].Date) : null,
                _ => Trading.Open,
                Calendar,
                First,
                End)),
        ];
    }

    public SupplierClosure[] SupplierClosures { get; }

    public PeriodCalendar Calendar { get; }

    public int First { get; }

    /// <summary>The period after the last sales.</summary>
    public int End { get; }

    public IReadOnlyList<Item> Items { get; }

    /// <summary>For each item, its periods from <see cref="First"/>. Closures are not yet marked.</summary>
    public Observation[][] Series { get; }

    public Forecast[][] Forecasts { get; }
}

using SkuGrid.Planning.Estimation;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Lifts;

/// <summary>The periods of a history that show a SKU's demand, indexed from 0, oldest first.</summary>
internal sealed class ComparablePeriods
{
    // Goods sold by weight are counted in units of which a period sells at least this many.
    private const double FewestUnits = 20;

    private readonly Observation[] history;
    private readonly int firstSale;
    private readonly double unit = 1;

    /// <param name="start">The SKU and the first period of its history.</param>
    /// <param name="sales">Its sales.</param>
    public ComparablePeriods(SkuPeriod start, ReadOnlySpan<Observation> sales)
    {
        Start = start;
        history = sales.ToArray();
        firstSale = Array.FindIndex(history, seen => seen.Sold > 0);
        if (start.Item.Divisible && firstSale >= 0)
            unit = Math.Min(1, MeanSold() / FewestUnits);
    }

    public SkuPeriod Start { get; }

    public int Count => history.Length;

    /// <summary>Periods this far apart fall on the same weekday.</summary>
    public int Week => Start.Calendar.Kind == PeriodKind.Day ? PeriodCalendar.DaysInWeek : 1;

    /// <summary>The zeros before a launch are no demand, and the first sale was picked for being above zero.</summary>
    public bool IsUsable(int t) => firstSale >= 0 && t > firstSale && t < Count && history[t].ShowsDemand();

    public double Sold(int t) => history[t].Sold / unit;

    /// <summary>Since the first sale.</summary>
    public double MeanSold() => firstSale < 0 ? 0 : history.Skip(firstSale).Average(seen => seen.Sold) / unit;

    /// <summary>What sold, or more where it sold out.</summary>
    public DemandEstimate Demand(int t, double mean, double variance) =>
        history[t].InStock == false
            ? CensoredDemand.AtLeast(Sold(t), mean, variance, Start.Item.Divisible)
            : DemandEstimate.Exactly(Sold(t));
}

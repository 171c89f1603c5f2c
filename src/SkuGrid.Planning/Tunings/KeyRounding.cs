using SkuGrid.Inventory;
using SkuGrid.Inventory.Families;

namespace SkuGrid.Planning.Tunings;

/// <summary>Rounds a stationary item to the <see cref="TuningKey"/> that it shares with those like it.</summary>
internal readonly struct KeyRounding
{
    // Up to this mean it matters that units are whole.
    private const double LargestWholeMean = 45;

    // Longer spans are rounded to half octaves.
    private const int LongestExactSpan = 8;

    // Sizes beyond their bounds share the key at the bound, which keeps the number of keys finite.
    private static readonly Bounds AnySize = new(1e-3, 1e7);
    private static readonly Bounds WholeMeans = new(1.0 / 64, LargestWholeMean);
    private static readonly Bounds MeansOfTables = new(1.0 / 1024, 1e6);
    private static readonly Bounds Dispersions = new(0.25, 256);
    private static readonly Bounds SquaredCvs = new(1.0 / 4096, 32);

    // In periods of demand. A rule or a batch below its least makes no difference, and is dropped.
    private static readonly Bounds RuleSpans = new(1.0 / 8, 512);
    private static readonly Bounds CycleSpans = new(0.25, 512);

    // A shelf with room for so many standard deviations of demand is as good as unlimited.
    private const double RoomyStandardDeviations = 4;

    // What the optimal policy's table can hold. Its size is its states, times the periods that its chain takes to turn
    // over.
    private const double LargestTableMean = 1_000;
    private const double LargestTableSize = 200_000;
    private const int LargestTablePosition = 500;

    private const int Decimals = 6;

    private readonly PolicyFamily family;
    private readonly LostSalesSystem system;

    private KeyRounding(PolicyFamily family, LostSalesSystem system)
    {
        this.family = family;
        this.system = system;
    }

    private double Mean => system.Demand.Mean;

    private double Variance => system.Demand.Variance;

    private bool IsTable => family == PolicyFamily.Optimal;

    private double Steps => TuningKey.StepsPerOctave(family, system.Goal.Kind);

    // A constant order is tuned as a rate, which whole orders then follow on average.
    private bool CountsUnits =>
        IsTable || (system.Demand.IsWhole && Mean <= LargestWholeMean && family != PolicyFamily.ConstantOrder);

    // 0 under a service target.
    private double CostRatio => system.LostSaleCost / system.HoldingCost;

    /// <summary>The key; null where the optimal policy's table would not fit.</summary>
    public static TuningKey? KeyFor(PolicyFamily family, LostSalesSystem system)
    {
        var rounding = new KeyRounding(family, system);
        TuningKey key = rounding.Key();
        return rounding.IsTable && rounding.TableIsTooLarge(key) ? null : key;
    }

    private TuningKey Key() =>
        new(
            family,
            LeadTime: Span(system.LeadTime),
            system.Goal.Kind,
            GoalValue: CostRatio == 0 ? system.Goal.Value : Nearest(CostRatio),
            Mean: MeanStep(),
            Spread: CountsUnits ? Step(Variance / Mean, Dispersions) : Step(Variance / (Mean * Mean), SquaredCvs),
            Review: Span(system.ReviewPeriod),
            Cycle: family.WeighsOrderCost ? InPeriodsOfDemand(system.Eoq, CycleSpans) : 0,
            Rules()
        );

    private int? MeanStep()
    {
        if (!CountsUnits)
            return null;
        return Step(Mean, IsTable ? MeansOfTables : WholeMeans);
    }

    private OrderRules Rules()
    {
        var unlimited = new OrderRules(Quantity(system.Rules.PackSize), Quantity(system.Rules.MinOrder), 0);
        if (!ShelfLimitMatters())
            return unlimited;
        return unlimited with { MaxStock = Math.Max(Quantity(system.Rules.MaxStock), unlimited.Smallest) };
    }

    // A limit that can keep a service target out of reach would drive the safety factor to no purpose, so only costs
    // see it.
    private bool ShelfLimitMatters()
    {
        double sd = Math.Sqrt((system.LeadTime + system.ReviewPeriod) * Variance);
        double roomy = system.ReviewPeriod * Mean + RoomyStandardDeviations * sd + system.Eoq + system.Rules.Smallest;
        return system.Rules.MaxStock > 0 && system.Rules.MaxStock < roomy && CostRatio > 0;
    }

    private bool TableIsTooLarge(TuningKey key)
    {
        if (Mean > LargestTableMean)
            return true;
        LostSalesSystem rounded = key.System();
        var size = OptimalFamily.Size(rounded);
        double turnover = Math.Max(rounded.CycleLength / rounded.ReviewPeriod, 1 / Mean);
        return size.States * turnover > LargestTableSize || size.MaxPosition > LargestTablePosition;
    }

    private int Span(int periods)
    {
        if (periods <= LongestExactSpan || IsTable)
            return periods;
        double octaves = Math.Round(2 * Math.Log2(periods)) / 2;
        return Math.Min(Projection.MaxLeadTime, (int)Math.Pow(2, octaves));
    }

    private double Quantity(double units)
    {
        if (IsTable)
            return units;
        if (!CountsUnits)
            return InPeriodsOfDemand(units, RuleSpans);
        return units < 1 ? 0 : Math.Round(Math.Round(Nearest(units), Decimals));
    }

    private double InPeriodsOfDemand(double units, Bounds bounds)
    {
        double periods = Math.Min(units / Mean, bounds.Most);
        return periods < bounds.Least ? 0 : Math.Round(Nearest(periods), Decimals);
    }

    private double Nearest(double size) => Math.Pow(2, Step(size, AnySize) / Steps);

    private int Step(double size, Bounds bounds) =>
        (int)Math.Round(Steps * Math.Log2(Math.Clamp(size, bounds.Least, bounds.Most)));

    private readonly record struct Bounds(double Least, double Most);
}

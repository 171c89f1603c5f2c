using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Backorders;

/// <summary>
/// The costs that an order settles when unmet demand waits (Hurley et al., 3.2): holding its units until they are sold,
/// and the backlog of its arrival period. Both depend only on the position y after ordering. It is not thread-safe.
/// </summary>
/// <param name="cumulative">
/// For j from 0, the demand from now through j periods after the arrival. It is asked once for each j, and only as far
/// as needed.
/// </param>
/// <param name="periods">How many such periods the horizon has.</param>
/// <param name="costRatio">Backorder cost over holding cost.</param>
internal sealed class BacklogOutlook(Func<int, Demand> cumulative, int periods, double costRatio)
{
    private const double Negligible = 1e-7;

    private readonly List<Demand> known = [];
    private double? myopic;
    private double? minimizing;

    /// <summary>Demand from now through the arrival period.</summary>
    public Demand Arrival => Through(0);

    public double CostRatio => costRatio;

    /// <summary>The best level for the arrival period alone. No optimal level is higher.</summary>
    public double MyopicLevel => myopic ??= Arrival.Fractile(1 / (1 + costRatio));

    /// <summary>The best level were the units never followed by others. No optimal level is lower.</summary>
    public double MinimizingLevel => minimizing ??= Level(_ => periods, least: 0);

    /// <summary>The periods that one order covers count as one, whose cost is the mean of theirs.</summary>
    public static BacklogOutlook Covering(Func<int, Demand> cumulative, int cover, int periods, double costRatio)
    {
        return new(cover == 1 ? cumulative : ThroughStage, periods / cover, costRatio);

        Demand ThroughStage(int stage) =>
            EvenMixture.Of([.. Enumerable.Range(stage * cover, cover).Select(cumulative)]);
    }

    /// <summary>The first so many periods as one.</summary>
    public BacklogOutlook Over(int count) => Covering(Through, Math.Min(count, periods), periods, costRatio);

    /// <summary>Σⱼ E[(y − Dⱼ)⁺], the unit-periods for which a position will be held.</summary>
    public double Holding(double position)
    {
        double sum = 0;
        for (int j = 0; j < periods; j++)
        {
            double left = Through(j).Left(position);
            if (left <= Negligible * Math.Abs(position) || double.IsNaN(left))
                break;
            sum += left;
        }

        return sum;
    }

    /// <summary>The expected cost of the arrival period's backlog, in holding costs.</summary>
    public double Backlog(double position) => costRatio * Arrival.Beyond(position).Mean;

    /// <summary>The arrival period's whole expected cost, in holding costs.</summary>
    public double Cost(double position) => Arrival.Left(position) + Backlog(position);

    /// <summary>
    /// r(y), the periods for which the last unit of a position will be held, counting at most k. The printed H needs
    /// ⌊k⌋ wherever it has ⌈k⌉.
    /// </summary>
    public double RunOut(double position, double k = double.PositiveInfinity)
    {
        double sum = 0;
        for (int j = 0; j < Math.Min(periods, k); j++)
        {
            double unsold = 1 - Through(j).Beyond(position).Probability;
            if (unsold <= Negligible || double.IsNaN(unsold))
                break;
            sum += Math.Min(1, k - j) * unsold;
        }

        return sum;
    }

    /// <summary>The level of M(k), where k may depend on the level, found above a known lower bound.</summary>
    public double Level(Func<double, double> k, double least)
    {
        if (Arrival.IsWhole)
            return Search.Least(level => level >= MyopicLevel || Slope(level) >= 0, MyopicLevel, step: 1, whole: true);
        return Search.Root(Slope, least, MyopicLevel);

        double Slope(double level) => RunOut(level, k(level)) - costRatio * Arrival.Beyond(level).Probability;
    }

    private Demand Through(int period)
    {
        while (known.Count <= period)
            known.Add(cumulative(known.Count));
        return known[period];
    }
}

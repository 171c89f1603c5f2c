using System.Globalization;
using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>
/// The shape of a SKU's problem, rounded so that many SKUs share one tuning. Sizes are whole steps on a scale of
/// powers of two: an octave a step under a cost, where errors are of second order, and finer under a service target.
/// </summary>
/// <param name="Policy">The policy's name.</param>
/// <param name="LeadTime">Exact up to 8 periods, then rounded.</param>
/// <param name="GoalKind">What <paramref name="GoalValue"/> means.</param>
/// <param name="GoalValue">Lost-sale cost over holding cost, rounded to a power of two; or the service target.</param>
/// <param name="Mean">The step of mean demand; null where units are too small to matter.</param>
/// <param name="Spread">The step of variance over mean; where there is no mean, of variance over mean squared.</param>
internal readonly record struct TuningKey(string Policy, int LeadTime, GoalKind GoalKind, double GoalValue, int? Mean, int Spread)
{
    // Part of the stored name. Raise it when a change to tuning should not reuse earlier results.
    private const int Version = 1;

    private const double LargestWholeMean = 45, WorkPerRun = 3e7;

    public PolicyFamily Family => PolicyFamily.Named(Policy) ?? throw new InvalidOperationException($"There is no policy '{Policy}'.");

    /// <summary>The key for this demand; null where there is none.</summary>
    public static TuningKey? For(Item item, ReadOnlySpan<Demand> demand)
    {
        Outlook outlook = Outlook.Of(demand);
        double mean = outlook.TotalMean / demand.Length, variance = outlook.TotalSd * outlook.TotalSd / demand.Length;
        if (mean <= 0)
            return null;

        int leadTime = item.LeadTime <= 8 ? item.LeadTime : Math.Min(Projection.MaxLeadTime, (int)Math.Pow(2, Math.Round(2 * Math.Log2(item.LeadTime)) / 2));
        double goal = item.GoalKind == GoalKind.LostSaleCost ? Math.Pow(2, Math.Round(Math.Log2(CostRatio(item)))) : item.GoalValue;
        int Step(double size, double least, double most) => (int)Math.Round(StepsPerOctave(item.GoalKind) * Math.Log2(Math.Clamp(size, least, most)));
        return item.Divisible || mean > LargestWholeMean
            ? new(item.Policy, leadTime, item.GoalKind, goal, null, Step(variance / (mean * mean), 1.0 / 4096, 32))
            : new(item.Policy, leadTime, item.GoalKind, goal, Step(mean, 1.0 / 64, LargestWholeMean), Step(variance / mean, 0.25, 256));
    }

    public static TuningKey Parse(string name) => name.Split('|') is [_, var policy, var leadTime, var kind, var goal, var mean, var spread]
        ? new(
            policy,
            int.Parse(leadTime, CultureInfo.InvariantCulture),
            Enum.Parse<GoalKind>(kind),
            double.Parse(goal, CultureInfo.InvariantCulture),
            mean.Length == 0 ? null : int.Parse(mean, CultureInfo.InvariantCulture),
            int.Parse(spread, CultureInfo.InvariantCulture))
        : throw new FormatException($"'{name}' is not a tuning key.");

    public override string ToString() => FormattableString.Invariant($"v{Version}|{Policy}|{LeadTime}|{GoalKind}|{GoalValue}|{Mean}|{Spread}");

    /// <summary>Moves the key's safety factor to the item's exact cost ratio, with holding dearer by a factor, by as much as a newsvendor's would move.</summary>
    public double SafetyFor(Item item, double tuned, double holdingFactor) =>
        GoalKind == GoalKind.LostSaleCost ? tuned + Family.Newsvendor(CostRatio(item) / holdingFactor) - Family.Newsvendor(GoalValue) : tuned;

    /// <summary>Tunes by simulation. The result depends on the key alone.</summary>
    public Tuning Tune(CancellationToken cancellation)
    {
        // With few units a period, one mean's best target is anywhere on a wide plateau, and most of that plateau
        // suits its neighbours badly. Tuning across the step's whole range of means finds a target that suits them all.
        double steps = StepsPerOctave(GoalKind), spread = Math.Pow(2, Spread / steps);
        int count = Mean / steps <= 3 && LeadTime <= 32 ? 6 : 1;
        var simulations = new Simulation[count];
        for (int i = 0; i < count; i++)
        {
            double mean = Mean is { } step ? Math.Pow(2, (step + (i + 0.5) / count - 0.5) / steps) : 1;
            Demand demand = Mean is null ? Demand.Gamma(mean, Math.Sqrt(spread)) : Demand.Whole(mean, Math.Sqrt(mean * spread));
            var system = new LostSalesSystem(demand, LeadTime, 1, new(GoalKind, GoalValue));
            simulations[i] = new(system, Simulation.PeriodsWithin(steps * WorkPerRun / count, system, 600 / count, 20_000), seed: i + 1);
        }

        return new(ToString(), new Tuner(Family, simulations, rounds: LeadTime <= 32 ? 2 : 1, cancellation).Tune());
    }

    private static double CostRatio(Item item) => Math.Clamp(item.GoalValue / item.HoldingCost, 1e-3, 1e7);

    private static int StepsPerOctave(GoalKind kind) => kind == GoalKind.LostSaleCost ? 1 : 3;
}

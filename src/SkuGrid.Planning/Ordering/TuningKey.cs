using System.Globalization;
using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>What was tuned for a <see cref="TuningKey"/>: two factors or, for the optimal policy, its table of orders.</summary>
internal sealed record Tuning(string Key, double Safety, double Second = 0, ushort[]? Table = null);

/// <summary>
/// The shape of a SKU's problem, rounded so that many SKUs share one tuning. Sizes are whole steps on a scale of
/// powers of two: an octave a step under a cost, where errors are of second order, and finer under a service target.
/// The optimal policy's table cannot be rescaled, so its steps are finest.
/// </summary>
/// <param name="Policy">The policy's name.</param>
/// <param name="LeadTime">Exact up to 8 periods, then rounded.</param>
/// <param name="GoalKind">What <paramref name="GoalValue"/> means.</param>
/// <param name="GoalValue">Lost-sale cost over holding cost, rounded; or the service target.</param>
/// <param name="Mean">The step of mean demand; null where units are too small to matter.</param>
/// <param name="Spread">The step of variance over mean; where there is no mean, of variance over mean squared.</param>
/// <param name="Review">The periods that an order covers, rounded like the lead time.</param>
/// <param name="Cycle">The economic order quantity, in periods of demand.</param>
/// <param name="Rules">In units; where there is no mean, in periods of demand.</param>
internal readonly record struct TuningKey(string Policy, int LeadTime, GoalKind GoalKind, double GoalValue, int? Mean, int Spread, int Review, double Cycle, OrderRules Rules)
{
    // Part of the stored name. Raise it when a change to tuning should not reuse earlier results.
    private const int Version = 1;
    private const double LargestWholeMean = 45, WorkPerRun = 3e7;

    // An optimal table's states, times the periods that its chain takes to turn over.
    private const double LargestTable = 200_000;

    public PolicyFamily Family => PolicyFamily.Named(Policy) ?? throw new InvalidOperationException($"There is no policy '{Policy}'.");

    private double Steps => StepsPerOctave(Family, GoalKind);

    /// <summary>The key for the stationary item that is most like a SKU; null where the optimal policy's table would not fit.</summary>
    public static TuningKey? For(PolicyFamily family, LostSalesSystem system)
    {
        (double mean, double variance, bool optimal) = (system.Demand.Mean, system.Demand.Variance, family is OptimalFamily);
        double steps = StepsPerOctave(family, system.Goal.Kind);
        int Step(double size, double least, double most) => (int)Math.Round(steps * Math.Log2(Math.Clamp(size, least, most)));
        double Rounded(double size, double least) => size < least ? 0 : Math.Round(Math.Pow(2, Step(size, 1e-3, 1e7) / steps), 6);
        int Periods(int count) => count <= 8 || optimal ? count : Math.Min(Projection.MaxLeadTime, (int)Math.Pow(2, Math.Round(2 * Math.Log2(count)) / 2));

        // A constant order is tuned as a rate, which whole orders then follow on average.
        bool counted = optimal || (system.Demand.IsWhole && mean <= LargestWholeMean && family != PolicyFamily.ConstantOrder);
        double Units(double quantity) => optimal ? quantity : counted ? Math.Round(Rounded(quantity, 1)) : Rounded(Math.Min(quantity / mean, 512), 1.0 / 8);
        double pack = Units(system.Rules.PackSize), least = Units(system.Rules.MinOrder), ratio = system.LostSaleCost / system.HoldingCost;
        double roomy = system.ReviewPeriod * mean + 4 * Math.Sqrt((system.LeadTime + system.ReviewPeriod) * variance) + system.Eoq + system.Rules.Smallest;

        // A cap that can keep a service target out of reach would drive the safety factor to no purpose, so only costs see it.
        double room = system.Rules.MaxStock is > 0 and var cap && cap < roomy && ratio > 0 ? Math.Max(Units(cap), new OrderRules(pack, least, 0).Smallest) : 0;
        var key = new TuningKey(
            family.Name,
            Periods(system.LeadTime),
            system.Goal.Kind,
            ratio == 0 ? system.Goal.Value : Math.Pow(2, Step(ratio, 1e-3, 1e7) / steps),
            counted ? Step(mean, optimal ? 1.0 / 1024 : 1.0 / 64, optimal ? 1e6 : LargestWholeMean) : null,
            counted ? Step(variance / mean, 0.25, 256) : Step(variance / (mean * mean), 1.0 / 4096, 32),
            Periods(system.ReviewPeriod),
            family.WeighsOrderCost ? Rounded(Math.Min(system.Eoq / mean, 512), 0.25) : 0,
            new(pack, least, room));
        return optimal && (mean > 1_000 || key.System() is var rounded && OptimalFamily.Size(rounded) is var size
            && (size.States * Math.Max(rounded.CycleLength / rounded.ReviewPeriod, 1 / mean) > LargestTable || size.MaxPosition > 500)) ? null : key;
    }

    public static TuningKey Parse(string name)
    {
        string[] parts = name.Split('|');
        double Part(int i, double absent = 0) => i < parts.Length ? double.Parse(parts[i], CultureInfo.InvariantCulture) : absent;
        return parts.Length is 7 or 12
            ? new(parts[1], (int)Part(2), Enum.Parse<GoalKind>(parts[3]), Part(4), parts[5].Length == 0 ? null : (int)Part(5), (int)Part(6), (int)Part(7, 1), Part(8), new(Part(9), Part(10), Part(11)))
            : throw new FormatException($"'{name}' is not a tuning key.");
    }

    public override string ToString() => FormattableString.Invariant($"v{Version}|{Policy}|{LeadTime}|{GoalKind}|{GoalValue}|{Mean}|{Spread}")
        + (Review == 1 && Cycle == 0 && Rules == default ? "" : FormattableString.Invariant($"|{Review}|{Cycle}|{Rules.PackSize}|{Rules.MinOrder}|{Rules.MaxStock}"));

    /// <summary>The policy for one SKU. Its safety factor is moved to the SKU's own cost ratio by as much as a newsvendor's would move.</summary>
    public Policy Apply(Tuning tuning, double costRatio, Scale scale)
    {
        if (Family is not TunedFamily family)
            return new OptimalPolicy(System(), OptimalFamily.Space(System()), tuning.Table ?? throw new InvalidOperationException("The optimal policy's table is missing."));
        double shift = GoalKind == GoalKind.LostSaleCost ? family.Newsvendor(costRatio / Review) - family.Newsvendor(GoalValue / Review) : 0;
        return family.Member(new(tuning.Safety + shift, tuning.Second), scale);
    }

    /// <summary>The result depends on the key alone.</summary>
    public Tuning Tune(CancellationToken cancellation)
    {
        if (Family is not TunedFamily family)
            return new(ToString(), 0, Table: ((OptimalPolicy)Family.Best(System(), cancellation)).Orders);

        // With few units a period, one mean's best target is anywhere on a wide plateau, and most of that plateau
        // suits its neighbours badly. Tuning across the step's whole range of means finds a target that suits them all.
        int count = Mean / Steps <= 3 && LeadTime <= 32 && System().CycleLength <= 16 ? 6 : 1;
        var simulations = new Simulation[count];
        for (int i = 0; i < count; i++)
        {
            LostSalesSystem system = System((i + 0.5) / count - 0.5);
            int periods = family.ScoresByProjection && Review == 1 ? Simulation.PeriodsWithin(Steps * WorkPerRun / count, system, 600 / count, 20_000)
                : family.ScoresByProjection ? Simulation.PeriodsWithin(3 * Steps * WorkPerRun / count, system, 1_800 / count, 20_000)
                : (int)(Steps * 1_000_000 / (40 + LeadTime) / count / Review);
            simulations[i] = new(system, periods, seed: i + 1);
        }

        Factors best = family.Tune(simulations, rounds: LeadTime <= 32 ? 2 : 1, cancellation);
        return new(ToString(), best.Safety, best.Second);
    }

    private static int StepsPerOctave(PolicyFamily family, GoalKind kind) => family is OptimalFamily ? 8 : kind == GoalKind.LostSaleCost ? 1 : 3;

    private LostSalesSystem System(double offset = 0)
    {
        double mean = Mean is { } step ? Math.Pow(2, (step + offset) / Steps) : 1, spread = Math.Pow(2, Spread / Steps);
        return new(Mean is null ? Demand.Gamma(mean, Math.Sqrt(spread)) : Demand.Whole(mean, Math.Sqrt(mean * spread)), LeadTime, 1, new(GoalKind, GoalValue))
        {
            ReviewPeriod = Review,
            OrderCost = Cycle * Cycle * mean / 2,
            Rules = Rules,
        };
    }
}

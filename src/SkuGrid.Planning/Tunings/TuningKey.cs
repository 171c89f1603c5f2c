using System.Globalization;
using SkuGrid.Inventory;
using SkuGrid.Inventory.Exact;
using SkuGrid.Inventory.Families;
using SkuGrid.Inventory.Simulations;

namespace SkuGrid.Planning.Tunings;

/// <summary>
/// The shape of a SKU's problem, rounded so that many SKUs share one tuning. Sizes are whole steps on a scale of
/// powers of two: an octave a step under a cost, where errors are of second order, and finer under a service target.
/// The optimal policy's table cannot be rescaled, so its steps are finest.
/// </summary>
/// <param name="Family">The policy.</param>
/// <param name="LeadTime">Exact up to 8 periods, then rounded.</param>
/// <param name="GoalKind">What <paramref name="GoalValue"/> means.</param>
/// <param name="GoalValue">Lost-sale cost over holding cost, rounded; or the service target.</param>
/// <param name="Mean">The step of mean demand; null where units are too small to matter.</param>
/// <param name="Spread">The step of variance over mean; where there is no mean, of variance over mean squared.</param>
/// <param name="Review">The periods that an order covers, rounded like the lead time.</param>
/// <param name="Cycle">The economic order quantity, in periods of demand.</param>
/// <param name="Rules">In units; where there is no mean, in periods of demand.</param>
internal readonly record struct TuningKey(
    PolicyFamily Family,
    int LeadTime,
    GoalKind GoalKind,
    double GoalValue,
    int? Mean,
    int Spread,
    int Review,
    double Cycle,
    OrderRules Rules
)
{
    // Part of the stored name. Raise it when a change to tuning should not reuse earlier results.
    private const int Version = 2;

    // A name leaves out its last five parts where they say nothing.
    private const int PartsWithoutRules = 7;
    private const int PartsWithRules = 12;

    /// <summary>The steps in an octave.</summary>
    public double Steps => StepsPerOctave(Family, GoalKind);

    public static int StepsPerOctave(PolicyFamily family, GoalKind kind)
    {
        const int ForTable = 8;
        const int ForCost = 1;
        const int ForServiceTarget = 3;
        if (family == PolicyFamily.Optimal)
            return ForTable;
        return kind == GoalKind.LostSaleCost ? ForCost : ForServiceTarget;
    }

    /// <summary>Reads the name that <see cref="ToString"/> gives.</summary>
    public static TuningKey Parse(string name)
    {
        string[] parts = name.Split('|');
        if (parts.Length is not (PartsWithoutRules or PartsWithRules))
            throw new FormatException($"'{name}' is not a tuning key.");

        double Number(int part) => double.Parse(parts[part], CultureInfo.InvariantCulture);
        bool hasRules = parts.Length == PartsWithRules;
        return new(
            Family: PolicyFamily.Named(parts[1]) ?? throw new FormatException($"There is no policy '{parts[1]}'."),
            LeadTime: (int)Number(2),
            GoalKind: Enum.Parse<GoalKind>(parts[3]),
            GoalValue: Number(4),
            Mean: parts[5].Length == 0 ? null : (int)Number(5),
            Spread: (int)Number(6),
            Review: hasRules ? (int)Number(7) : 1,
            Cycle: hasRules ? Number(8) : 0,
            Rules: hasRules ? new(Number(9), Number(10), Number(11)) : default
        );
    }

    /// <summary>The name under which its tuning is stored.</summary>
    public override string ToString()
    {
        CultureInfo invariant = CultureInfo.InvariantCulture;
        string shape = string.Create(
            invariant,
            $"v{Version}|{Family}|{LeadTime}|{GoalKind}|{GoalValue}|{Mean}|{Spread}"
        );
        if (Review == 1 && Cycle == 0 && Rules == default)
            return shape;
        return string.Create(invariant, $"{shape}|{Review}|{Cycle}|{Rules.PackSize}|{Rules.MinOrder}|{Rules.MaxStock}");
    }

    /// <summary>The stationary item that the key stands for.</summary>
    /// <param name="offset">Moves its mean by a share of a step.</param>
    public LostSalesSystem System(double offset = 0)
    {
        double mean = Mean is { } step ? Math.Pow(2, (step + offset) / Steps) : 1;
        double spread = Math.Pow(2, Spread / Steps);
        Demand demand = Mean is null
            ? Demand.Gamma(mean, Math.Sqrt(spread))
            : Demand.Whole(mean, Math.Sqrt(mean * spread));
        return new(demand, LeadTime, holdingCost: 1, new(GoalKind, GoalValue))
        {
            ReviewPeriod = Review,
            OrderCost = Cycle * Cycle * mean / 2,
            Rules = Rules,
        };
    }

    /// <summary>
    /// The policy for one SKU. Its safety factor is moved to the SKU's own cost ratio by as much as a newsvendor's
    /// would move.
    /// </summary>
    public Policy Apply(Tuning tuning, double costRatio, Scale scale)
    {
        if (Family is not TunedFamily family)
            return FromTable(tuning);

        double shift = 0;
        if (GoalKind == GoalKind.LostSaleCost)
            shift = family.Newsvendor(costRatio / Review) - family.Newsvendor(GoalValue / Review);
        return family.Member(new(tuning.Safety + shift, tuning.Second), scale);
    }

    /// <summary>A tuning for a service target, moved so that it leads to this multiple of its shortages.</summary>
    public Tuning Aimed(Tuning tuning, double shortageFactor)
    {
        if (shortageFactor == 1 || Family is not TunedFamily family)
            return tuning;

        // Shortages fall about as the odds of having none rise.
        double odds = GoalValue / (1 - GoalValue);
        return tuning with
        {
            Safety = tuning.Safety + family.Newsvendor(odds / shortageFactor) - family.Newsvendor(odds),
        };
    }

    private OptimalPolicy FromTable(Tuning tuning)
    {
        ushort[] table = tuning.Table ?? throw new InvalidOperationException("The optimal policy's table is missing.");
        LostSalesSystem system = System();
        return new(system, OptimalFamily.Space(system), table);
    }
}

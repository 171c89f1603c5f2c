using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Joint;

internal enum ShortageKind
{
    /// <summary>The cost of a unit lost.</summary>
    Lost,

    /// <summary>The cost of a unit that waits for a period.</summary>
    Waiting,

    /// <summary>The share of demand that may go unserved.</summary>
    ShareOfDemand,

    /// <summary>The share of periods that may run short.</summary>
    ShareOfPeriods,

    /// <summary>The share of deliveries that may find the shelf short.</summary>
    ShareOfCycles,
}

/// <summary>What a SKU's shortages cost, or how many it may have.</summary>
/// <param name="Kind">What the value means.</param>
/// <param name="Value">The cost or the share.</param>
/// <param name="Leaning">
/// What the SKU's tuning multiplies a lost sale's cost by. With several orders on their way, less stock is best than one
/// order's own costs say.
/// </param>
internal readonly record struct Shortage(ShortageKind Kind, double Value, double Leaning = 1)
{
    // At a greater risk the cost that a target implies would be so low that an empty shelf seemed as good as a full one.
    private const double GreatestRisk = 0.4;
    private const double LeastRisk = 1e-7;

    /// <summary>The cost of a unit short. For a target, it is the one at which the cheapest stock meets the target.</summary>
    /// <param name="line">The SKU.</param>
    /// <param name="eachPeriod">Its demand.</param>
    /// <param name="exposed">The demand that the stock for a delivery must see through.</param>
    /// <param name="cycle">The periods between its deliveries.</param>
    public double Cost(JointLine line, Moments eachPeriod, Moments exposed, double cycle)
    {
        if (Kind is ShortageKind.Lost or ShortageKind.Waiting)
            return Value * Math.Pow(Leaning, line.Covers[0] / cycle);

        // A stock-out lasts for more periods, the longer the cycle is.
        double risk = Kind switch
        {
            ShortageKind.ShareOfDemand => RiskOfLosing(Value * cycle * eachPeriod.Mean, exposed),
            ShortageKind.ShareOfPeriods => Value * Math.Sqrt(cycle * line.Covers[0]),
            _ => Value,
        };
        risk = Math.Clamp(risk, LeastRisk, GreatestRisk);

        // The last unit is held through the cycle, and sells only where the shelf would have run short.
        return line.HoldingCost * (cycle - risk) / risk;
    }

    /// <summary>The chance of a stock-out with the stock that loses so many units on average.</summary>
    private static double RiskOfLosing(double units, Moments exposed)
    {
        const double StandardDeviationsOfRange = 40;
        const double Precision = 0.02;

        double sd = exposed.Sd();
        Overshoot Beyond(double safety) =>
            Overshoot.OfGamma(exposed.Mean, exposed.Variance, exposed.Mean + safety * sd);

        double low = 0;
        double high = StandardDeviationsOfRange;
        while (high - low > Precision)
        {
            double middle = (low + high) / 2;
            if (Beyond(middle).Mean > units)
                low = middle;
            else
                high = middle;
        }

        return sd > 0 ? Beyond(high).Probability : GreatestRisk;
    }
}

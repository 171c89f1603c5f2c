using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Numerics;
using SkuGrid.Inventory.Projections;

namespace SkuGrid.Inventory.Families;

/// <summary>The safety factor counts standard deviations of demand through the arrival period.</summary>
internal sealed class PilFamily(string name, Recursion? recursion = null) : ProjectionFamily(name, recursion)
{
    internal override Aim Aim => Aim.ProjectedStock;

    // Where a lost sale costs little, the best level is a small part of a standard deviation above the one that orders
    // nothing. So the search runs on a scale that is logarithmic there and linear further up.
    public override double Cheapest(
        Func<double, double> cost,
        Demand demand,
        Outlook outlook,
        Interval range,
        double tolerance
    )
    {
        double leastDemand = demand is MixedErlangDemand erlang ? erlang.Shift : 0;
        double floor = (leastDemand - outlook.ArrivalMean) / Math.Max(outlook.TotalSd, 1e-9);
        double guessAboveFloor = Math.Max(range.Middle - floor, 0.05);
        double guess = guessAboveFloor + Math.Log(1 - Math.Exp(-guessAboveFloor));
        return SafetyAt(Search.MinimumOfConvex(x => cost(SafetyAt(x)), guess, range.Width / 6, tolerance));

        // The floor plus ln(1 + eˣ), in a form that cannot overflow. The guess above is its inverse.
        double SafetyAt(double x) => floor + Math.Max(x, 0) + Math.Log(1 + Math.Exp(-Math.Abs(x)));
    }

    protected override Policy Plain(double parameter) => new PilPolicy(Require.NotNegative(parameter));

    protected override double Parameter(double safety, Outlook outlook) =>
        Math.Max(0, outlook.ArrivalMean + safety * outlook.TotalSd);
}

using MathNet.Numerics;
using SkuGrid.Inventory.Numerics;
using SkuGrid.Inventory.Projections;

namespace SkuGrid.Inventory.Families;

/// <summary>The safety factor is the target's log-odds.</summary>
internal class Fp3Family(string name, Recursion? recursion = null) : ProjectionFamily(name, recursion)
{
    private const double LargestLogOdds = 20;

    internal override Aim Aim => Aim.NonStockout;

    public override double Newsvendor(double costRatio) => Math.Log(costRatio);

    // From the constant-order limit of long lead times (de Kok and Meijer, 16) to the newsvendor of none.
    public override Interval Range(double costRatio)
    {
        double constantOrderTarget = 1 - Math.Sqrt(1 / (2 * costRatio + 1));
        return new(SpecialFunctions.Logit(constantOrderTarget) - 0.6, Newsvendor(costRatio) + 0.3);
    }

    protected override Policy Plain(double parameter) => new Fp3Policy(Require.Probability(parameter));

    protected override double Parameter(double safety, Outlook outlook) =>
        SpecialFunctions.Logistic(Math.Clamp(safety, -LargestLogOdds, LargestLogOdds));
}

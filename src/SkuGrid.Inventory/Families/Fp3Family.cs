using MathNet.Numerics;
using SkuGrid.Inventory.Numerics;
using SkuGrid.Inventory.Projections;

namespace SkuGrid.Inventory.Families;

/// <summary>The safety factor is the target's log-odds.</summary>
internal class Fp3Family(string name, Recursion? recursion = null) : ProjectionFamily(name, recursion)
{
    private const double LargestLogOdds = 20;

    internal override Aim Aim => Aim.NonStockout;

    public static double Target(double safety) =>
        SpecialFunctions.Logistic(Math.Clamp(safety, -LargestLogOdds, LargestLogOdds));

    public override double Newsvendor(double costRatio) => Math.Log(costRatio);

    // From the constant-order limit of long lead times (de Kok and Meijer, 16) to the newsvendor of none.
    public override Interval Range(double costRatio)
    {
        double constantOrderTarget = 1 - Math.Sqrt(1 / (2 * costRatio + 1));
        return new(SpecialFunctions.Logit(constantOrderTarget) - 0.6, Newsvendor(costRatio) + 0.3);
    }

    // A target below the chance that nobody comes is met by an empty shelf, so the search starts above that.
    public override double FirstGuess(LostSalesSystem system, double costRatio)
    {
        const double BelowNewsvendor = 0.2;
        const double AboveEmptyShelf = 0.7;
        double chanceOfNone = 1 - system.Demand.Sum(system.ReviewPeriod).Beyond(0).Probability;
        double ofEmptyShelf = SpecialFunctions.Logit(Math.Clamp(chanceOfNone, 0, 1));
        return Math.Max(Newsvendor(costRatio) - BelowNewsvendor, ofEmptyShelf + AboveEmptyShelf);
    }

    public override double SafetyStep(LostSalesSystem system) => 1;

    protected override Policy Plain(double parameter) => new Fp3Policy(Require.Probability(parameter));

    protected override double Parameter(double safety, Outlook outlook) => Target(safety);
}

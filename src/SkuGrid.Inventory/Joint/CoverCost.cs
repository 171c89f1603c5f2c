using SkuGrid.Inventory.Demands;

namespace SkuGrid.Inventory.Joint;

/// <summary>The expected cost of the periods from a delivery until the next, by the supply that must last for them.</summary>
internal sealed class CoverCost
{
    private readonly (Demand Through, double Periods)[] checkpoints;
    private readonly double holdingCost;
    private readonly double shortageCost;
    private readonly bool demandWaits;
    private readonly int periods;
    private readonly double sumOfMeans;

    /// <param name="line">The SKU.</param>
    /// <param name="shortageCost">For each unit.</param>
    /// <param name="periods">The cover.</param>
    /// <param name="takenBy">What has been asked of the supply when so many periods of the cover have passed.</param>
    public CoverCost(JointLine line, double shortageCost, int periods, Func<int, Moments> takenBy)
    {
        holdingCost = line.HoldingCost;
        demandWaits = line.Shortage.Kind == ShortageKind.Waiting;
        this.shortageCost = shortageCost;
        this.periods = periods;
        for (int passed = 1; passed <= periods; passed++)
            sumOfMeans += takenBy(passed).Mean;

        checkpoints = [.. Checkpoints(periods).Select(each => (takenBy(each.Passed).Fit(line.Whole), each.Periods))];
    }

    /// <summary>The chance that the supply does not last.</summary>
    public double Risk(double supply) => checkpoints[0].Through.Beyond(supply).Probability;

    public double Total(double supply)
    {
        (double holding, double shortage) = Parts(supply);
        return holding + shortage;
    }

    public (double Holding, double Shortage) Parts(double supply)
    {
        double shortAtEnd = checkpoints[0].Through.Beyond(supply).Mean;
        double periodsShort = checkpoints[0].Periods * shortAtEnd;
        for (int earlier = 1; earlier < checkpoints.Length && shortAtEnd > 0; earlier++)
            periodsShort += checkpoints[earlier].Periods * checkpoints[earlier].Through.Beyond(supply).Mean;

        double periodsHeld = Math.Max(0, periods * supply - sumOfMeans + periodsShort);
        return (holdingCost * periodsHeld, shortageCost * (demandWaits ? periodsShort : shortAtEnd));
    }

    /// <summary>
    /// Shortages come late in the cover, so they are worked out for its last period and then in steps that double. Each
    /// stands for the periods half way to its neighbours.
    /// </summary>
    private static IEnumerable<(int Passed, double Periods)> Checkpoints(int periods)
    {
        int later = periods + 1;
        int passed = periods;
        while (passed >= 1)
        {
            int step = Math.Max(1, periods - passed);
            int earlier = passed == 1 ? 0 : Math.Max(1, passed - step);
            yield return (passed, (later - earlier) / 2.0);
            later = passed;
            passed = earlier;
        }
    }
}

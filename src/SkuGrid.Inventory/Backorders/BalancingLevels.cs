using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Backorders;

/// <summary>The levels that the policies of Hurley et al. order up to, given the position before ordering.</summary>
internal static class BalancingLevels
{
    /// <summary>Only the holding of units above the minimizing level is weighed against the backlog.</summary>
    public static double Surplus(BacklogOutlook outlook, double position) =>
        Balance(outlook, position, holdingFrom: Math.Max(position, outlook.MinimizingLevel));

    /// <summary>Also leaves out the backlog that even the myopic level would have.</summary>
    public static double PureSurplus(BacklogOutlook outlook, double position)
    {
        double holdingFrom = Math.Max(position, outlook.MinimizingLevel);
        return Balance(outlook, position, holdingFrom, unavoidable: outlook.Backlog(outlook.MyopicLevel));
    }

    /// <summary>The order's holding equals its backlog, wherever that level lies.</summary>
    public static double Dual(BacklogOutlook outlook, double position)
    {
        double held = outlook.Holding(position);
        double guess = outlook.MyopicLevel - position;
        double step = Math.Sqrt(outlook.Arrival.Variance);
        double enough = Search.Least(order => Excess(position + order) >= 0, guess, step, whole: true);
        return Search.Root(Excess, position, position + enough);

        double Excess(double level) => outlook.Holding(level) - held - outlook.Backlog(level);
    }

    /// <summary>The order's holding equals β times its backlog, between the minimizing and myopic levels.</summary>
    public static double Weighted(BacklogOutlook outlook, double position, double beta) =>
        Balance(outlook, position, holdingFrom: position, beta);

    /// <summary>β is the myopic level's own ratio of holding to backlog.</summary>
    public static double WeightedAsMyopic(BacklogOutlook outlook, double position)
    {
        double myopic = outlook.MyopicLevel;
        double beta = outlook.Arrival.Left(myopic) / Math.Max(1e-12, outlook.Backlog(myopic));
        return Weighted(outlook, position, beta);
    }

    /// <summary>M(k), which counts holding for k periods.</summary>
    public static double Minimizing(BacklogOutlook outlook, double k) => outlook.Level(_ => k, outlook.MinimizingLevel);

    /// <summary>M(k) by the run-out of the last unit.</summary>
    public static double FinalRunOut(BacklogOutlook outlook) => ByRunOut(outlook, level => outlook.RunOut(level));

    /// <summary>M(k) by the mean run-out of the units ordered.</summary>
    public static double MarginalRunOut(BacklogOutlook outlook, double position)
    {
        double held = outlook.Holding(position);
        return ByRunOut(outlook, RunOutOfOrder);

        double RunOutOfOrder(double level) =>
            level > position + 1e-6 ? (outlook.Holding(level) - held) / (level - position) : outlook.RunOut(position);
    }

    /// <summary>M(k) by the mean run-out of all units.</summary>
    public static double TotalRunOut(BacklogOutlook outlook) =>
        ByRunOut(outlook, level => level > 0 ? outlook.Holding(level) / level : 0);

    // The run-out rules take k = 1 + the run-out, without which they are all but myopic.
    private static double ByRunOut(BacklogOutlook outlook, Func<double, double> runOut) =>
        outlook.Level(level => 1 + runOut(level), outlook.MinimizingLevel);

    // Holding above a base equals β times the avoidable backlog, within the interval that holds the optimal level.
    private static double Balance(
        BacklogOutlook outlook,
        double position,
        double holdingFrom,
        double beta = 1,
        double unavoidable = 0
    )
    {
        double held = outlook.Holding(holdingFrom);
        return Search.Root(Excess, Math.Max(position, outlook.MinimizingLevel), outlook.MyopicLevel);

        double Excess(double level) => outlook.Holding(level) - held - beta * (outlook.Backlog(level) - unavoidable);
    }
}

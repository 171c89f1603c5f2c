namespace SkuGrid.Inventory.Joint;

/// <summary>The quantities that one line may have, and how much dearer each is than its best.</summary>
internal sealed class LineChoice
{
    // Quantities are tried in steps of this share of demand's standard deviation, or of the need if that is more.
    private const double StepInSpread = 1.0 / 12;
    private const double StepInNeed = 0.005;

    // Any departure from a policy's own quantity costs at least this share of holding it.
    private const double LeastCostOfDeparture = 0.01;

    private readonly LineCosts costs;
    private readonly bool followsPolicy;
    private readonly double grain;
    private readonly double step;
    private readonly double smallest;
    private readonly double most;
    private readonly double leastCost;

    /// <param name="line">The SKU.</param>
    /// <param name="costs">Its costs.</param>
    /// <param name="followsPolicy">Whether the best quantity is the policy's, whatever these costs say.</param>
    public LineChoice(JointLine line, LineCosts costs, bool followsPolicy)
    {
        Line = line;
        this.costs = costs;
        this.followsPolicy = followsPolicy;
        grain = line.Rules.Grain(line.Whole);
        step = grain * Math.Max(1, Math.Round(Math.Max(StepInSpread * costs.Spread, StepInNeed * costs.Need) / grain));
        smallest = grain * Math.Max(1, Math.Ceiling(line.Rules.MinOrder / grain - SupplierTerms.Slack));
        most = Math.Max(line.Proposed, RoundDown(line.Most));

        BestAboveZero =
            followsPolicy && line.Proposed > 0 ? line.Proposed : Descend(costs.Of, costs.Need + costs.Spread);
        Best = followsPolicy ? line.Proposed : Cheaper(costs.Of, BestAboveZero);
        leastCost = costs.Of(Best);

        // The line's own best may risk waste. What the whole order adds to it may not.
        if (costs.Waste is { } waste)
        {
            most = Math.Min(most, Math.Max(Best, RoundDown(waste.MostThatSells)));
            BestAboveZero = Math.Min(BestAboveZero, most);
        }
    }

    public JointLine Line { get; }

    public LineCosts Costs => costs;

    /// <summary>The quantity if nothing is asked of the order as a whole.</summary>
    public double Best { get; }

    /// <summary>The best if it must be on the order; 0 if it cannot be.</summary>
    public double BestAboveZero { get; }

    /// <summary>How much more a quantity costs than the best.</summary>
    public double Regret(double quantity)
    {
        double extra = costs.Of(quantity) - leastCost;
        double least = LeastCostOfDeparture * Line.HoldingCost * Math.Abs(quantity - Best);
        return followsPolicy ? Math.Max(extra, least) : extra;
    }

    /// <summary>
    /// What it costs to order none. A policy may ask for so much that none seems cheaper, as base-stock does on an empty
    /// shelf, so this is measured against the cheapest quantity.
    /// </summary>
    public double RegretOfNone()
    {
        if (!followsPolicy || Best == 0)
            return Regret(0);
        double cheapest = Descend(costs.Of, costs.Need + costs.Spread);
        return Math.Max(Regret(0), costs.Of(0) - costs.Of(cheapest));
    }

    /// <summary>The best quantity if each unit costs so much more, or less.</summary>
    public double BestAt(double price)
    {
        double Cost(double quantity) => Regret(quantity) + price * quantity;
        return price == 0 ? Best : Cheaper(Cost, Descend(Cost, BestAboveZero));
    }

    /// <summary>The next quantity that is worth trying above this one; itself if there is none.</summary>
    public double Above(double quantity) => Math.Max(quantity, Math.Min(most, RoundUp(quantity + StepAt(quantity))));

    /// <summary>The next below. After the smallest order comes 0.</summary>
    public double Below(double quantity) =>
        quantity <= smallest + SupplierTerms.Slack ? 0 : Math.Max(smallest, RoundDown(quantity - StepAt(quantity)));

    /// <summary>The least allowed quantity from this one up; null if that is more than may be ordered.</summary>
    public double? AtLeast(double quantity) =>
        RoundUp(quantity) <= most + SupplierTerms.Slack ? RoundUp(quantity) : null;

    public double RoundDown(double quantity)
    {
        double rounded = Tidy(grain * Math.Floor(Math.Min(quantity, long.MaxValue) / grain + SupplierTerms.Slack));
        return rounded < smallest - SupplierTerms.Slack ? 0 : rounded;
    }

    private static double Cheaper(Func<double, double> cost, double quantity) =>
        cost(quantity) < cost(0) ? quantity : 0;

    private static double Tidy(double quantity)
    {
        const int Decimals = 6;
        return Math.Round(quantity, Decimals);
    }

    private double RoundUp(double quantity) =>
        Tidy(Math.Max(smallest, grain * Math.Ceiling(quantity / grain - SupplierTerms.Slack)));

    // Far from the best quantity, small steps would take long and tell little.
    private double StepAt(double quantity)
    {
        const double ShareOfDistance = 0.05;
        return Math.Max(step, ShareOfDistance * Math.Abs(quantity - BestAboveZero));
    }

    /// <summary>Walks downhill among the quantities above 0, in strides that grow while they pay and then shrink.</summary>
    private double Descend(Func<double, double> cost, double start)
    {
        const int FirstStride = 4;
        if (most < smallest)
            return 0;

        double Allowed(double quantity) => Math.Min(most, RoundUp(quantity));
        double best = Allowed(start);
        double least = cost(best);
        bool TryMove(double by)
        {
            double next = Allowed(best + by);
            double costOfNext = next == best ? least : cost(next);
            if (costOfNext >= least)
                return false;
            best = next;
            least = costOfNext;
            return true;
        }

        for (double stride = FirstStride * step; stride >= step; )
            stride = TryMove(stride) || TryMove(-stride) ? 2 * stride : stride / 2;
        return best;
    }
}

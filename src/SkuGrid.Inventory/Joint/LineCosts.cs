using SkuGrid.Inventory.Demands;

namespace SkuGrid.Inventory.Joint;

/// <summary>What each quantity of one SKU is expected to cost: in its own cover, and in all that follows.</summary>
internal sealed class LineCosts
{
    private readonly JointLine line;
    private readonly CoverCost inCover;
    private readonly LaterCosts later;
    private readonly double shortageCost;
    private readonly double nextPosition;
    private readonly double uncertainty;
    private readonly bool isGoneByNextDelivery;
    private double? rateOfWaste;

    /// <param name="line">The SKU.</param>
    /// <param name="cover">The periods until its next chance to be delivered.</param>
    /// <param name="cycle">The periods that are expected between its supplier's orders.</param>
    /// <param name="shareOfDelivery">What each of its later orders is charged, besides its line cost.</param>
    public LineCosts(JointLine line, int cover, int cycle, double shareOfDelivery)
    {
        this.line = line;
        Cover = cover;
        var steady = SteadyDemand.After(line, cover, cycle);
        double fixedCost = line.LineCost + shareOfDelivery;
        Moments takenInCover = TakenBy(cover);

        Moments eachInCover = line.Demand.Average(from: 0, until: cover);
        Moments exposed = steady.InLeadTime + line.Demand.Total(cover);
        shortageCost = line.Shortage.Cost(line, eachInCover, exposed, OwnCycle(steady, fixedCost));
        inCover = new(line, shortageCost, line.WhileFresh(cover), TakenBy);
        later = new(line, steady, shortageCost, fixedCost);
        Waste = line.Perishing is { } perishing ? new(line, perishing, cover) : null;
        isGoneByNextDelivery = line.Perishing?.Life <= cover;

        nextPosition = line.Position - takenInCover.Mean + steady.InLeadTime.Mean;
        double steadyVariance = steady.Through(cover).Variance;
        uncertainty = steadyVariance > 0 ? Math.Min(1, takenInCover.Variance / steadyVariance) : 0;
        Need = TakenBy(line.WhileFresh(cover)).Mean - line.Position;
        Spread = takenInCover.Sd();
    }

    public int Cover { get; }

    /// <summary>Null for goods that keep.</summary>
    public WasteCosts? Waste { get; }

    /// <summary>The mean demand through the cover that the position does not meet. It may be negative.</summary>
    public double Need { get; }

    /// <summary>Its standard deviation.</summary>
    public double Spread { get; }

    /// <summary>The SKU's long-run cost for each period.</summary>
    public double Rate => later.CostPerReview / Cover + (rateOfWaste ??= Waste?.Rate(shortageCost) ?? 0);

    /// <summary>What a period with an empty shelf costs.</summary>
    public double RateWhenEmpty => shortageCost * line.Demand.Average(from: 0, until: Cover).Mean;

    /// <summary>Only differences between quantities have a meaning.</summary>
    public double Of(double quantity)
    {
        double position = nextPosition + (isGoneByNextDelivery ? 0 : quantity);
        double afterwards = double.Lerp(later.From(position), later.FromUncertain(position), uncertainty);
        double ofWaste = Waste?.Of(quantity) ?? 0;
        return (quantity > 0 ? line.LineCost : 0) + inCover.Total(line.Position + quantity) + afterwards + ofWaste;
    }

    /// <summary>The chance that the shelf runs short in the cover.</summary>
    public double Risk(double quantity)
    {
        Moments afterExpiry = line.Demand.Total(Cover) - line.Demand.Total(line.WhileFresh(Cover));
        return afterExpiry.ChanceOfAnyOr(inCover.Risk(line.Position + quantity), line.Whole);
    }

    /// <summary>The same until the next chance to order, if nothing is ordered now.</summary>
    public double RiskOfWaiting() => TakenBy(line.Covers[0]).Fit(line.Whole).Beyond(line.Position).Probability;

    /// <summary>The units that its need will grow by until the next chance to order.</summary>
    public double SalesWhileWaiting()
    {
        double demand = line.Demand.Total(line.Covers[0]).Mean;
        double lost = TakenBy(line.Covers[0]).Fit(line.Whole).Beyond(line.Position).Mean;
        return line.Shortage.Kind == ShortageKind.Waiting ? demand : Math.Max(0, demand - lost);
    }

    /// <summary>What it costs beyond the usual rate to put the whole cycle off until the next chance to order.</summary>
    public double OfPostponing()
    {
        int periods = line.Covers[0];
        (double holding, double shortage) = new CoverCost(line, shortageCost, periods, TakenBy).Parts(line.Position);

        // Much stock on the shelf is no reason to order.
        return shortage + Math.Min(0, holding - periods * Rate);
    }

    private Moments TakenBy(int periods) => line.SoldUntilArrival + line.Demand.Total(periods);

    private double OwnCycle(SteadyDemand steady, double fixedCost)
    {
        const double LongestCycle = Projection.MaxLeadTime;
        double perPeriod = steady.EachPeriod.Mean;
        double batch = Math.Max(OrderRules.Eoq(fixedCost, line.HoldingCost, perPeriod), line.Smallest());
        return perPeriod > 0 ? Math.Max(Cover, Math.Min(LongestCycle, batch / perPeriod)) : Cover;
    }
}

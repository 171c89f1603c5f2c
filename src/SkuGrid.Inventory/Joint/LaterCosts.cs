using SkuGrid.Inventory.Demands;

namespace SkuGrid.Inventory.Joint;

/// <summary>
/// What a SKU costs in the reviews after this one, if its demand stays steady and it follows its best (s,S) rule: the
/// long-run rate, and how much more or less than that it comes to from each position. Both follow from the renewal
/// formulas of Veinott and Wagner (1965), on a grid of positions.
/// </summary>
internal sealed class LaterCosts
{
    private const int MostPoints = 40;

    // The grid reaches so many standard deviations below and above demand, and so many batches above that.
    private const double StandardDeviationsBelow = 2;
    private const double StandardDeviationsAbove = 4;
    private const double BatchesAbove = 1.3;

    // Keeps the cost of stock that never sells finite.
    private const double LeastChanceOfStep = 1e-6;

    private readonly double lowest;
    private readonly double step;
    private readonly double costOfUnit;
    private readonly double demandInReview;
    private readonly double[] reviewCosts;
    private readonly double[] stepChances;
    private readonly double[] relative;
    private readonly double[] relativeAfterReview;

    public LaterCosts(JointLine line, SteadyDemand steady, double shortageCost, double fixedCost)
    {
        Moments inReview = steady.Review * steady.EachPeriod;
        Moments exposed = steady.Through(steady.Review);
        double eoq = OrderRules.Eoq(fixedCost, line.HoldingCost, steady.EachPeriod.Mean);
        double highest =
            exposed.Mean + StandardDeviationsAbove * exposed.Sd() + BatchesAbove * Math.Max(eoq, line.Smallest());
        lowest = Math.Max(0, Math.Floor(exposed.Mean - inReview.Mean - StandardDeviationsBelow * exposed.Sd()));
        step = Math.Max((highest - lowest) / (MostPoints - 1), SupplierTerms.Slack);
        if (line.Whole)
            step = Math.Ceiling(step);

        int points = (int)Math.Ceiling((highest - lowest) / step) + 2;
        costOfUnit = line.HoldingCost * steady.Review;
        demandInReview = Math.Max(inReview.Mean, LeastChanceOfStep * step);
        reviewCosts = ReviewCosts(line, steady, shortageCost, points);
        stepChances = StepChances(inReview.Fit(line.Whole), points);

        (int reorderAt, CostPerReview) = BestRule(fixedCost, NarrowestGap(line, inReview));
        relative = new double[points];
        relativeAfterReview = new double[points];
        FillRelative(reorderAt);
    }

    public double CostPerReview { get; }

    /// <summary>The relative cost of coming to the next review with exactly this position.</summary>
    public double From(double position) => Interpolate(relative, position);

    /// <summary>The same where this is only the mean, and a whole review's demand has left it uncertain.</summary>
    public double FromUncertain(double position) => Interpolate(relativeAfterReview, position + demandInReview);

    // An order must be a whole smallest one, but the position has usually fallen some way below s by then.
    private int NarrowestGap(JointLine line, Moments inReview)
    {
        double undershoot = (inReview.Variance / demandInReview + inReview.Mean - (line.Whole ? 1 : 0)) / 2;
        return Math.Max(1, (int)Math.Round((line.Smallest() - Math.Max(0, undershoot)) / step));
    }

    private double[] ReviewCosts(JointLine line, SteadyDemand steady, double shortageCost, int points)
    {
        var cover = new CoverCost(line, shortageCost, steady.Review, steady.Through);

        // What is lost before the delivery belongs to the review before.
        Demand before = line.Shortage.Kind == ShortageKind.Waiting ? Demand.None : steady.Through(0).Fit(line.Whole);
        double[] costs = new double[points];
        for (int point = 0; point < points; point++)
        {
            double position = lowest + point * step;
            costs[point] = cover.Total(position) - shortageCost * before.Beyond(position).Mean;
        }

        return costs;
    }

    /// <summary>The chances that a review takes the position down by 0, 1, 2, … steps. They keep the mean exact.</summary>
    private double[] StepChances(Demand inReview, int points)
    {
        double[] chances = new double[points];
        double below = inReview.Mean + step;
        double at = inReview.Mean;
        for (int steps = 0; steps < points && below > 0; steps++)
        {
            double above = inReview.Beyond((steps + 1) * step).Mean;
            chances[steps] = Math.Max(0, (below - 2 * at + above) / step);
            below = at;
            at = above;
        }

        chances[0] = Math.Min(chances[0], 1 - LeastChanceOfStep);
        return chances;
    }

    private (int ReorderAt, double Cost) BestRule(double fixedCost, int narrowestGap)
    {
        double[] visits = Visits();
        (int ReorderAt, double Cost) best = (0, double.PositiveInfinity);
        for (int level = 1; level < reviewCosts.Length; level++)
        {
            double cost = fixedCost;
            double reviews = 0;
            for (int gap = 1; gap <= level; gap++)
            {
                cost += visits[gap - 1] * reviewCosts[level - gap + 1];
                reviews += visits[gap - 1];
                if (gap >= narrowestGap && cost < best.Cost * reviews)
                    best = (level - gap, cost / reviews);
            }
        }

        // Never ordering is a rule too.
        return lowest == 0 ? best with { Cost = Math.Min(best.Cost, reviewCosts[0]) } : best;
    }

    /// <summary>How many reviews, on average, find the position so many steps below the level.</summary>
    private double[] Visits()
    {
        double[] visits = new double[stepChances.Length];
        for (int down = 0; down < visits.Length; down++)
        {
            double arriving = down == 0 ? 1 : 0;
            for (int steps = 1; steps <= down; steps++)
                arriving += stepChances[steps] * visits[down - steps];
            visits[down] = arriving / (1 - stepChances[0]);
        }

        return visits;
    }

    private void FillRelative(int reorderAt)
    {
        for (int point = reorderAt + 1; point < relative.Length; point++)
        {
            double afterSteps = 0;
            for (int steps = 1; steps < point - reorderAt; steps++)
                afterSteps += stepChances[steps] * relative[point - steps];
            relative[point] = (reviewCosts[point] - CostPerReview + afterSteps) / (1 - stepChances[0]);
            relativeAfterReview[point] = afterSteps + stepChances[0] * relative[point];
        }
    }

    private double Interpolate(double[] values, double position)
    {
        double point = (position - lowest) / step;
        if (point <= 0)
            return 0;

        int top = values.Length - 1;
        if (point < top)
            return double.Lerp(values[(int)point], values[(int)point + 1], point % 1);

        // Above the grid each further unit is held until all below it have sold.
        double excess = (point - top) * step;
        double slopeAtTop = Math.Max(0, values[top] - values[top - 1]) / step;
        return values[top] + excess * (slopeAtTop + costOfUnit * excess / (2 * demandInReview));
    }
}

/// <summary>A SKU's demand as if it stayed the same.</summary>
/// <param name="EachPeriod">That of one period.</param>
/// <param name="InLeadTime">That from an order until its arrival.</param>
/// <param name="Review">The periods from one chance to order to the next.</param>
internal sealed record SteadyDemand(Moments EachPeriod, Moments InLeadTime, int Review)
{
    // The average is taken over whole weeks, where periods are days.
    private const int SpanUnit = 14;

    /// <summary>What follows the cover of an order.</summary>
    public static SteadyDemand After(JointLine line, int review, int cycle)
    {
        int span = SpanUnit * (int)Math.Ceiling((double)cycle / SpanUnit);
        Moments each = line.Demand.Average(from: review, until: review + span);
        var ofLateness = new Moments(0, each.Mean * each.Mean * line.LeadTimeVariance);
        return new(each, line.LeadTime * each + ofLateness, review);
    }

    /// <summary>From an order until so many periods after its arrival.</summary>
    public Moments Through(int periods) => InLeadTime + periods * EachPeriod;
}

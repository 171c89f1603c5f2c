using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Projections;

/// <summary>
/// The backward two-moment recursion (de Kok and Meijer, 5.1), refitting a gamma at each step. It takes any demand,
/// at a cost that does not depend on volume. With a₁, a₂, … the arrivals from newest to oldest:
/// Z₁ = D, Zₙ = D + (Zₙ₋₁ − aₙ₋₁ | Zₙ₋₁ &gt; aₙ₋₁), and P(stock-out) = Π P(Zₙ &gt; aₙ).
/// </summary>
internal sealed class TwoMomentMethod : IProjectionMethod
{
    private const double WorkPerPeriod = 20_000;
    private const double Negligible = 1e-14;

    private ReadOnlyMemory<double> supply;
    private ReadOnlyMemory<Demand> demand;
    private double? lostBeforeArrival;

    /// <summary>
    /// Stock at the end is supply less demand plus all sales lost on the way. That total is the Lindley recursion
    /// R ← (R + D − a)⁺ run backwards, which takes one pass where the paper's equation (10) takes one per period.
    /// </summary>
    public double ExpectedStock
    {
        get
        {
            double leftover = LostBeforeArrival;
            for (int t = 0; t < supply.Length - 1; t++)
                leftover += supply.Span[t] - demand.Span[t].Mean;
            return Math.Max(0, leftover) + supply.Span[^1];
        }
    }

    private double LostBeforeArrival => lostBeforeArrival ??= LostThrough(supply.Length - 2, order: 0);

    /// <summary>Roughly the multiplications that a projection takes.</summary>
    public static double Work(int periods) => WorkPerPeriod * periods;

    public void Project(ReadOnlyMemory<double> supply, ReadOnlyMemory<Demand> demand)
    {
        this.supply = supply;
        this.demand = demand;
        lostBeforeArrival = null;
    }

    public double StockoutProbability(double order)
    {
        ReadOnlySpan<double> arrivals = supply.Span;
        ReadOnlySpan<Demand> demands = demand.Span;

        // Whole demand runs out only when it passes stock by a unit, so the continuous fit gets half a unit more.
        Demand last = demands[^1];
        double continuityCorrection = last.IsWhole && last.Variance > 0 ? 0.5 : 0;
        Overshoot step = FirstStep(last, arrivals[^1] + order + continuityCorrection);
        double probability = step.Probability;
        for (int t = arrivals.Length - 2; t >= 0 && probability > Negligible; t--)
        {
            double meanIfShort = step.Mean / step.Probability;
            double secondMomentIfShort = step.SecondMoment / step.Probability;
            step = NextStep(meanIfShort, secondMomentIfShort, demands[t], arrivals[t]);
            probability *= step.Probability;
        }

        return probability;
    }

    public double ExpectedLostSales(double order)
    {
        double lostInArrivalPeriod = LostThrough(supply.Length - 1, order) - LostBeforeArrival;
        return Math.Clamp(lostInArrivalPeriod, 0, demand.Span[^1].Mean);
    }

    private static Overshoot FirstStep(Demand demand, double arrival) =>
        demand.IsWhole ? Overshoot.OfGamma(demand.Mean, demand.Variance, arrival) : demand.Beyond(arrival);

    /// <summary>How far a period's demand, plus a later shortfall with these moments, exceeds its arrival.</summary>
    private static Overshoot NextStep(double mean, double secondMoment, Demand demand, double arrival)
    {
        double variance = Math.Max(0, secondMoment - mean * mean);
        return Overshoot.OfGamma(mean + demand.Mean, variance + demand.Variance, arrival);
    }

    /// <summary>All sales lost from now through a period, in which the order arrives.</summary>
    private double LostThrough(int period, double order)
    {
        if (period < 0)
            return 0;

        ReadOnlySpan<double> arrivals = supply.Span;
        ReadOnlySpan<Demand> demands = demand.Span;
        Overshoot step = FirstStep(demands[period], arrivals[period] + order);
        for (int t = period - 1; t >= 0; t--)
            step = NextStep(step.Mean, step.SecondMoment, demands[t], arrivals[t]);
        return step.Mean;
    }
}

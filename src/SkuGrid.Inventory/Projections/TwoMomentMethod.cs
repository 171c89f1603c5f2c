namespace SkuGrid.Inventory;

/// <summary>
/// The backward two-moment recursion (de Kok and Meijer, 5.1), refitting a gamma at each step. It takes any demand,
/// at a cost that does not depend on volume. With a₁, a₂, … the arrivals from newest to oldest:
/// Z₁ = D, Zₙ = D + (Zₙ₋₁ − aₙ₋₁ | Zₙ₋₁ &gt; aₙ₋₁), and P(stock-out) = Π P(Zₙ &gt; aₙ).
/// </summary>
internal sealed class TwoMomentMethod : IProjectionMethod
{
    private ReadOnlyMemory<double> supply;
    private ReadOnlyMemory<Demand> demand;
    private double? shortfall;

    /// <summary>
    /// Stock at the end is supply less demand plus all sales lost on the way. That total is the Lindley recursion
    /// R ← (R + D − a)⁺ run backwards, which takes one pass where the paper's equation (10) takes one per period.
    /// </summary>
    public double ExpectedStock
    {
        get
        {
            double net = Shortfall;
            for (int t = 0; t < supply.Length - 1; t++)
                net += supply.Span[t] - demand.Span[t].Mean;
            return Math.Max(0, net) + supply.Span[^1];
        }
    }

    private double Shortfall => shortfall ??= TotalLostSales(supply.Length - 2, 0);

    public static double Work(int periods) => 20_000.0 * periods;

    public void Project(ReadOnlyMemory<double> supply, ReadOnlyMemory<Demand> demand) =>
        (this.supply, this.demand, shortfall) = (supply, demand, null);

    public double StockoutProbability(double order)
    {
        ReadOnlySpan<double> arrivals = supply.Span;
        ReadOnlySpan<Demand> demands = demand.Span;

        // Whole demand runs out only when it passes stock by a unit, so the continuous fit gets half a unit more.
        Overshoot step = First(demands[^1], arrivals[^1] + order + (demands[^1].IsWhole && demands[^1].Variance > 0 ? 0.5 : 0));
        double probability = step.Probability;
        for (int t = arrivals.Length - 2; t >= 0 && probability > 1e-14; t--)
        {
            step = Next(step.Mean / step.Probability, step.SecondMoment / step.Probability, demands[t], arrivals[t]);
            probability *= step.Probability;
        }

        return probability;
    }

    public double ExpectedLostSales(double order) =>
        Math.Clamp(TotalLostSales(supply.Length - 1, order) - Shortfall, 0, demand.Span[^1].Mean);

    private double TotalLostSales(int newest, double order)
    {
        if (newest < 0)
            return 0;
        ReadOnlySpan<double> arrivals = supply.Span;
        ReadOnlySpan<Demand> demands = demand.Span;
        Overshoot step = First(demands[newest], arrivals[newest] + order);
        for (int t = newest - 1; t >= 0; t--)
            step = Next(step.Mean, step.SecondMoment, demands[t], arrivals[t]);
        return step.Mean;
    }

    private static Overshoot First(Demand demand, double arrival) =>
        demand.IsWhole ? Overshoot.OfGamma(demand.Mean, demand.Variance, arrival) : demand.Beyond(arrival);

    private static Overshoot Next(double mean, double secondMoment, Demand demand, double arrival) =>
        Overshoot.OfGamma(mean + demand.Mean, Math.Max(0, secondMoment - mean * mean) + demand.Variance, arrival);
}

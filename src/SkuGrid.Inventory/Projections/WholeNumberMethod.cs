namespace SkuGrid.Inventory;

/// <summary>The exact distribution of stock for whole-number demand: J ← (J + arrival − D)⁺, period by period.</summary>
internal sealed class WholeNumberMethod : IProjectionMethod
{
    private readonly Lattice stock = new();
    private ProbabilityTable last = ((WholeDemand)Demand.None).Distribution;

    public double ExpectedStock { get; private set; }

    /// <summary>Roughly the multiplications that a projection takes; infinite unless all demand is whole.</summary>
    public static double Work(ReadOnlySpan<Demand> demand)
    {
        const double PerTableEntry = 25;
        double work = 0, variance = 0;
        for (int t = 0; t < demand.Length; t++)
        {
            if (demand[t] is not WholeDemand whole)
                return double.PositiveInfinity;
            double stockWidth = 10 * Math.Sqrt(variance += whole.Variance) + 8;
            work += PerTableEntry * whole.Width + (t < demand.Length - 1 ? stockWidth * Math.Min(stockWidth, whole.Width) : 0);
        }

        return work;
    }

    public void Project(ReadOnlyMemory<double> supply, ReadOnlyMemory<Demand> demand)
    {
        ReadOnlySpan<double> arrivals = supply.Span;
        ReadOnlySpan<Demand> demands = demand.Span;
        stock.ResetToZero();
        for (int t = 0; t < arrivals.Length; t++)
        {
            stock.Add((long)arrivals[t]);
            last = ((WholeDemand)demands[t]).Distribution;
            if (t < arrivals.Length - 1)
                stock.SubtractDownToZero(last.Probabilities, last.First);
        }

        double mean = 0, value = 0;
        foreach (double probability in stock.Probabilities)
            mean += probability * value++;
        ExpectedStock = stock.Lowest + mean;
    }

    public double StockoutProbability(double order) => last.ExceedsProbability(stock, (long)order);

    public double ExpectedLostSales(double order) => last.ExpectedExcess(stock, (long)order);
}

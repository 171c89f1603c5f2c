using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Projections;

/// <summary>The exact distribution of stock for whole demand: J ← (J + arrival − D)⁺, period by period.</summary>
internal sealed class WholeNumberMethod : IProjectionMethod
{
    private const double WorkPerTableEntry = 25;

    private readonly Lattice stock = new();
    private ProbabilityTable arrivalDemand = TableOf(Demand.None);

    public double ExpectedStock { get; private set; }

    /// <summary>Roughly the multiplications that a projection takes; infinite unless all demand is whole.</summary>
    public static double Work(ReadOnlySpan<Demand> demand)
    {
        double work = 0;
        double variance = 0;
        for (int t = 0; t < demand.Length; t++)
        {
            if (demand[t] is not WholeDemand whole)
                return double.PositiveInfinity;

            variance += whole.Variance;
            double stockWidth = 10 * Math.Sqrt(variance) + 8;
            double convolution = t < demand.Length - 1 ? stockWidth * Math.Min(stockWidth, whole.Width) : 0;
            work += WorkPerTableEntry * whole.Width + convolution;
        }

        return work;
    }

    public void Project(ReadOnlyMemory<double> supply, ReadOnlyMemory<Demand> demand)
    {
        ReadOnlySpan<double> arrivals = supply.Span;
        ReadOnlySpan<Demand> demands = demand.Span;
        stock.ResetToZero();
        for (int t = 0; t < arrivals.Length - 1; t++)
        {
            stock.Add((long)arrivals[t]);
            ProbabilityTable table = TableOf(demands[t]);
            stock.SubtractDownToZero(table.Probabilities, table.First);
        }

        stock.Add((long)arrivals[^1]);
        arrivalDemand = TableOf(demands[^1]);
        ExpectedStock = stock.Mean();
    }

    public double StockoutProbability(double order) => arrivalDemand.ExceedsProbability(stock, (long)order);

    public double ExpectedLostSales(double order) => arrivalDemand.ExpectedExcess(stock, (long)order);

    private static ProbabilityTable TableOf(Demand demand) => ((WholeDemand)demand).Distribution;
}

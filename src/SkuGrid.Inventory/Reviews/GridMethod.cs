using System.Numerics.Tensors;
using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Numerics;
using SkuGrid.Inventory.Projections;

namespace SkuGrid.Inventory.Reviews;

/// <summary>
/// The distribution of stock for one stationary item, on a <see cref="StockGrid"/>. It steps from delivery to delivery
/// with tables that it keeps, so its work grows with the orders on their way and not with the lead time.
/// </summary>
internal sealed class GridMethod : IProjectionMethod
{
    // Long before the order arrives it hardly matters on which day the shelf ran empty, so steps there are longer.
    private const int StepsInWhatIsLeft = 4;

    // What these are taken to cost beside their convolutions, in multiplications.
    private const int WorkPerProjection = 2_000;
    private const int WorkPerStep = 500;

    private readonly StockGrid grid;
    private readonly bool whole;
    private readonly Lattice stock;
    private readonly StockFunction stockout;
    private readonly StockFunction lostSales;

    // The demand of 1, 2, … stretches: from the review on, and from a delivery on.
    private readonly List<ProbabilityTable> fromReview;
    private readonly List<ProbabilityTable> fromDelivery;

    // What is due with the order. Without a lead time that is the stock on hand.
    private double dueWithOrder;

    public GridMethod(ReviewHorizon horizon, double negligible)
    {
        Demand cover = horizon.Cover;
        Demand shortest = horizon.Stretches[0];
        grid = StockGrid.For(shortest, horizon.LeadTimeSd, negligible);
        whole = cover.IsWhole;
        stock = new(negligible);
        stockout = Tabulated(units => cover.Beyond(units).Probability);
        lostSales = Tabulated(units => cover.Beyond(units).Mean);
        fromReview = [grid.Tabulate(shortest)];
        fromDelivery = [shortest == cover ? fromReview[0] : grid.Tabulate(cover)];
    }

    /// <summary>
    /// Long steps misjudge the risk a little. A simulation can bear that, since its policy and its scores err alike.
    /// </summary>
    public bool StopsAtEveryDelivery { get; init; }

    public double ExpectedStock => grid.Cell * stock.Mean() + dueWithOrder;

    /// <summary>Roughly the multiplications of the projections so far.</summary>
    public long Work { get; private set; }

    public StockFunction Tabulated(Func<double, double> function) => new(grid, whole, function);

    /// <param name="supply">The stock, and what is due at the start of each later stretch.</param>
    /// <param name="demand">The horizon's stretches, which it knows already.</param>
    public void Project(ReadOnlyMemory<double> supply, ReadOnlyMemory<Demand> demand)
    {
        ReadOnlySpan<double> arrivals = supply.Span[..^1];
        dueWithOrder = supply.Span[^1];
        stock.ResetToZero();
        Work += WorkPerProjection;

        // Rounding what is still to come, and not each arrival, keeps the errors from adding up.
        double stillToCome = TensorPrimitives.Sum(arrivals);
        int start = 0;
        while (start < arrivals.Length)
        {
            int longStep = Math.Max(1, (arrivals.Length - start) / StepsInWhatIsLeft);
            int end = start + (StopsAtEveryDelivery ? 1 : longStep);
            while (end < arrivals.Length && arrivals[end] == 0)
                end++;

            double later = stillToCome - TensorPrimitives.Sum(arrivals[start..end]);
            stock.Add(grid.Nearest(stillToCome) - grid.Nearest(later));
            stillToCome = later;
            ProbabilityTable sold = DemandOf(end - start, start == 0 ? fromReview : fromDelivery);
            Work += WorkPerStep + stock.Count * sold.Probabilities.Length;
            stock.SubtractDownToZero(sold.Probabilities, sold.First);
            start = end;
        }
    }

    public double StockoutProbability(double order) => Expect(stockout, order);

    public double ExpectedLostSales(double order) => Expect(lostSales, order);

    /// <summary>The function's expectation for the stock just after this order has arrived.</summary>
    public double Expect(StockFunction function, double order) => function.Expect(stock, dueWithOrder + order);

    private ProbabilityTable DemandOf(int stretches, List<ProbabilityTable> sums)
    {
        while (sums.Count < stretches)
            sums.Add(grid.Sum(sums[^1], fromDelivery[0]));
        return sums[stretches - 1];
    }
}

using System.Numerics.Tensors;
using SkuGrid.Inventory.Demands;

namespace SkuGrid.Inventory.Reviews;

/// <summary>
/// Counts stock and demand in cells that grow with the spread of demand, so that the work of a projection does not
/// grow with volume. For slow movers a cell is a unit, and nothing is lost.
/// </summary>
/// <param name="Cell">The units in a cell; whole where demand is.</param>
/// <param name="Negligible">Chances below this are dropped from the ends of a distribution.</param>
internal readonly record struct StockGrid(double Cell, double Negligible)
{
    private const double CellsInSd = 1.5;

    // Lumpy demand is mostly far below its standard deviation, and needs more cells in one.
    private const double CellsInMean = 2;
    private const double MostCellsInSd = 4;

    // A cell also blurs the stock on hand, which must stay sharp beside the whole lead time's demand.
    private const double CellsInSdOfLeadTime = 6;

    // Demand that hardly varies would otherwise get cells without number.
    private const double MostCellsInMean = 64;

    // Demand is taken never to fall further below its mean.
    private const double StandardDeviationsBelow = 7;

    // Sharing a value between the cells on either side of it adds about this variance, in cells squared.
    private const double VarianceOfSharing = 1.0 / 6;

    /// <param name="demand">That of the shortest stretch of time that the grid must serve.</param>
    /// <param name="leadTimeSd">The standard deviation of demand until an order arrives.</param>
    /// <param name="negligible">The chances to drop.</param>
    public static StockGrid For(Demand demand, double leadTimeSd, double negligible)
    {
        double sd = Math.Sqrt(demand.Variance);
        double bySpread = Math.Clamp(demand.Mean / CellsInMean, sd / MostCellsInSd, sd / CellsInSd);
        double fineEnough = Math.Min(bySpread, leadTimeSd / CellsInSdOfLeadTime);
        double cell = Math.Max(fineEnough, demand.Mean / MostCellsInMean);
        return new(demand.IsWhole ? Math.Max(1, Math.Floor(cell)) : cell, negligible);
    }

    public long Nearest(double units) => (long)(units / Cell + 0.5);

    /// <summary>The distribution in cells, with the same mean and nearly the same variance and shape.</summary>
    public ProbabilityTable Tabulate(Demand demand)
    {
        if (demand is WholeDemand whole && Cell == 1)
            return Trimmed(whole.Distribution.First, whole.Distribution.Probabilities);

        double added = VarianceOfSharing * (demand.IsWhole ? Cell * Cell - 1 : Cell * Cell);
        Demand narrower = Demand.Fit(demand.Mean, Math.Max(0, demand.Variance - added), demand.IsWhole);
        return ShareAmongCells(narrower);
    }

    /// <summary>The distribution of the sum of two independent demands.</summary>
    public ProbabilityTable Sum(ProbabilityTable first, ProbabilityTable second) =>
        Trimmed(first.First + second.First, ProbabilityTable.Convolve(second.Probabilities, first.Probabilities));

    // A cell's share is the second difference of the loss function E[(D − x)⁺] around it.
    private ProbabilityTable ShareAmongCells(Demand demand)
    {
        double lowest = Math.Max(0, demand.Mean - StandardDeviationsBelow * Math.Sqrt(demand.Variance));
        long first = (long)(lowest / Cell);
        List<double> shares = [];
        double chanceFromHere = 1;
        double loss = demand.Beyond(first * Cell).Mean;
        for (long cell = first; chanceFromHere > Negligible; cell++)
        {
            double nextLoss = demand.Beyond((cell + 1) * Cell).Mean;
            double chanceBeyond = (loss - nextLoss) / Cell;
            shares.Add(Math.Max(0, chanceFromHere - chanceBeyond));
            chanceFromHere = chanceBeyond;
            loss = nextLoss;
        }

        return Trimmed(first, [.. shares]);
    }

    private ProbabilityTable Trimmed(long first, ReadOnlySpan<double> chances)
    {
        int start = 0;
        int end = chances.Length;
        while (chances[start] < Negligible && start < end - 1)
            start++;
        while (chances[end - 1] < Negligible && end > start + 1)
            end--;

        double[] kept = [.. chances[start..end]];
        TensorPrimitives.Divide(kept, TensorPrimitives.Sum<double>(kept), kept);
        return new(first + start, kept);
    }
}

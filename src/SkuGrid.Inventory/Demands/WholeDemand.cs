using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Demands;

/// <summary>Demand in whole units. Its table is built on first use, so that large volumes never pay for one.</summary>
internal abstract class WholeDemand(double mean, double variance) : Demand(mean, variance)
{
    // Beyond this many entries a rounded gamma stands in for the table.
    private const double WidestTable = 2_000_000;

    private ProbabilityTable? table;

    public ProbabilityTable Distribution => table ??= Tabulate();

    /// <summary>Roughly how many entries the table has, known without building it.</summary>
    public abstract double Width { get; }

    private bool HasTable => table is not null || Width <= WidestTable;

    public override double Sample(Random random) =>
        HasTable
            ? Distribution.InverseSurvival(1 - random.NextDouble())
            : Math.Round(GammaDemand.Draw(random, Mean, Variance));

    /// <summary>
    /// The second moment is left at 0: the two-moment recursion takes whole demand through its gamma fit.
    /// </summary>
    internal override Overshoot Beyond(double stock)
    {
        if (!HasTable)
            return Overshoot.OfGamma(Mean, Variance, stock);

        ProbabilityTable distribution = Distribution;
        double wholeStock = Math.Floor(stock);
        double index = wholeStock - distribution.First;
        if (index < 0)
            return new(1, Mean - stock, 0);
        if (index >= distribution.Probabilities.Length)
            return default;

        double survival = distribution.Survival[(int)index];
        double excess = distribution.Loss[(int)index] - (stock - wholeStock) * survival;
        return new(survival, excess, 0);
    }

    protected abstract ProbabilityTable Tabulate();
}

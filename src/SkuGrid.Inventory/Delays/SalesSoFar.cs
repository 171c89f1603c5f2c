using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Delays;

/// <summary>The distribution of the units sold from now on, within one case. Its chances sum to that of the case.</summary>
internal abstract class SalesSoFar
{
    /// <summary>The chance of the case.</summary>
    public abstract double Weight { get; }

    /// <summary>The sales that are expected, times <see cref="Weight"/>.</summary>
    public abstract double Total { get; }

    /// <summary>Makes the case certain, with nothing sold.</summary>
    public abstract void Start();

    public abstract void Scale(double factor);

    /// <summary>Takes in a share of another case of the same kind.</summary>
    public abstract void Add(double share, SalesSoFar other);

    /// <summary>The same for a case that will only be asked about, and must keep its shape.</summary>
    public virtual void Collect(double share, SalesSoFar other) => Add(share, other);

    /// <summary>Adds a period's demand, of which no more is sold than brings the sales up to the supply.</summary>
    public abstract void Serve(Demand demand, double supply);

    /// <summary>How far the sales exceed a supply, times <see cref="Weight"/>.</summary>
    public abstract Overshoot Beyond(double supply);
}

using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Delays;

/// <summary>The distribution by its first two moments, to which a gamma is fitted. It takes as long at any volume.</summary>
/// <param name="whole">Whether the gamma stands for whole units.</param>
internal sealed class FittedSales(bool whole) : SalesSoFar
{
    private const double Negligible = 1e-7;
    private const double ContinuityCorrection = 0.5;

    private readonly List<(double Weight, Moments Sales)> collected = [];
    private double weight;
    private Moments sales;

    public override double Weight => weight + collected.Sum(part => part.Weight);

    public override double Total => weight * sales.Mean + collected.Sum(part => part.Weight * part.Sales.Mean);

    public override void Start()
    {
        weight = 1;
        sales = default;
    }

    public override void Scale(double factor)
    {
        weight *= factor;
        if (factor == 0)
            collected.Clear();
    }

    public override void Add(double share, SalesSoFar other)
    {
        var fitted = (FittedSales)other;
        double added = share * fitted.weight;
        if (added <= 0)
            return;

        weight += added;
        double part = added / weight;
        double distance = fitted.sales.Mean - sales.Mean;
        double within = double.Lerp(sales.Variance, fitted.sales.Variance, part);
        sales = new(sales.Mean + part * distance, within + part * (1 - part) * distance * distance);
    }

    public override void Collect(double share, SalesSoFar other)
    {
        var fitted = (FittedSales)other;
        if (share * fitted.weight > Negligible)
            collected.Add((share * fitted.weight, fitted.sales));
    }

    public override void Serve(Demand demand, double supply)
    {
        sales += Moments.Of(demand);
        if (weight > Negligible && double.IsFinite(supply))
            sales = sales.CappedAt(supply);
    }

    public override Overshoot Beyond(double supply)
    {
        double probability = 0;
        double mean = 0;
        double correction = whole ? ContinuityCorrection : 0;
        foreach ((double chance, Moments part) in collected)
        {
            Overshoot beyond = Overshoot.OfGamma(part.Mean, part.Variance, supply + correction);
            probability += chance * beyond.Probability;
            mean += chance * (beyond.Mean + correction * beyond.Probability);
        }

        return new(probability, mean, SecondMoment: 0);
    }
}

namespace SkuGrid.Inventory.Fresh;

/// <param name="Holding">For each unit that is kept at the end of a period.</param>
/// <param name="LostSale">For each unit of demand that is not served.</param>
/// <param name="Waste">For each unit that is thrown away.</param>
/// <param name="Order">For each order, whatever its size.</param>
internal readonly record struct FreshCosts(double Holding, double LostSale, double Waste, double Order = 0)
{
    /// <summary>What a period on the shelf costs a unit, if it is charged for the share of its life that passes.</summary>
    public double OfKeeping(int life) => Holding + Waste / life;

    /// <summary>These costs, with that of a lost sale which a service target implies.</summary>
    public FreshCosts Implying(Goal target, int life)
    {
        FreshCosts known = OfKeeping(life) > 0 ? this : this with { Waste = 1 };
        return known with { LostSale = known.OfKeeping(life) * target.Value / (1 - target.Value) };
    }
}

namespace SkuGrid.Inventory.Joint;

/// <summary>What is decided for one supplier.</summary>
/// <param name="Basket">The order if it goes; null if no order can keep to the terms.</param>
/// <param name="Goes">Whether it is placed now.</param>
internal sealed record JointDecision(Basket? Basket, bool Goes)
{
    /// <summary>The money that it spends.</summary>
    public double Value => Goes && Basket is not null ? Basket.Load.Value : 0;

    public double QuantityOf(int line) => Goes && Basket is not null ? Basket.Quantities[line] : 0;
}

/// <summary>One supplier's order for one location: whether to place it now, and what it holds.</summary>
internal sealed class JointOrder
{
    private readonly Valuation valuation;
    private readonly Load? fixedLoad;
    private readonly Load prices;
    private readonly double costOfWaiting;

    private JointOrder(Valuation valuation, SupplierTerms terms, Load? fixedLoad)
    {
        this.valuation = valuation;
        this.fixedLoad = fixedLoad;
        Terms = terms;
        prices = valuation.Prices(terms);
        costOfWaiting = valuation.CostOfWaiting(prices);
    }

    /// <summary>Null where the supplier asks nothing of the whole.</summary>
    public OrderCycle? Cycle => valuation.Cycle;

    public LineChoice[] Lines => valuation.Lines;

    public SupplierTerms Terms { get; }

    private Load Standing => fixedLoad ?? default;

    /// <param name="lines">The SKUs that can order now. There is at least one.</param>
    /// <param name="terms">The supplier's.</param>
    /// <param name="fixedLoad">That of the lines that are on the order anyway; null if there are none.</param>
    /// <param name="longestCycle">The most periods that an order is meant to last.</param>
    public static JointOrder Of(JointLine[] lines, SupplierTerms terms, Load? fixedLoad, int longestCycle) =>
        new(Valuation.Of(lines, terms, longestCycle), terms, fixedLoad);

    /// <summary>What the order would hold with each line at its best.</summary>
    public Load UnforcedLoad() => Lines.Aggregate(Standing, (load, line) => load + line.Best * line.Line.Unit);

    /// <param name="priceOfMoney">What each unit of the order's value is charged, where money is short.</param>
    public JointDecision Decide(double priceOfMoney = 0)
    {
        Basket free = FreeBasket(priceOfMoney);
        Basket? best = Cheapest(free, mostValue: double.PositiveInfinity);
        if (fixedLoad is not null)
            return new(best, Goes: true);
        if (best is null || best.IsEmpty)
            return new(best, Goes: false);
        return new(best, Goes: HasTruckLoad(free) || CostOf(best) < costOfWaiting + LeftForLater(free, best));
    }

    /// <summary>The best order that a sum allows, for a supplier whose order is due.</summary>
    public JointDecision Spend(double mostValue, double priceOfMoney)
    {
        Basket? best = Cheapest(FreeBasket(priceOfMoney), mostValue);
        return new(best, Goes: fixedLoad is not null || best is { IsEmpty: false });
    }

    private Basket FreeBasket(double priceOfMoney) => new(Lines, Standing, prices + new Load(priceOfMoney, 0));

    private double CostOf(Basket basket) => basket.Cost() + Terms.CostOf(basket.Load);

    private Basket? Cheapest(Basket free, double mostValue)
    {
        Basket? best = Options(free, mostValue)
            .Select(bounds => free.Within(bounds, Terms))
            .OfType<Basket>()
            .MinBy(CostOf);
        if (best is not null || fixedLoad is null)
            return best;

        // A planner's lines go whatever the terms say, and the rest go with them as far as there is room.
        double mostSize = Math.Max(Terms.MaxSize(), Standing.Size);
        return free.Within(new(LeastValue: 0, Math.Max(mostValue, Standing.Value), mostSize), Terms);
    }

    /// <summary>Once a whole truck is needed, waiting saves nothing, unless no truck is worth its cost.</summary>
    private bool HasTruckLoad(Basket free) =>
        valuation is { IsOnCycle: true, Cycle: { } cycle }
        && Terms.TruckSize > 0
        && free.Load.Size >= Terms.TruckSize
        && Terms.MeetsMinimum(free.Load.Value)
        && valuation.GainOfStock * cycle.Periods > cycle.DeliveryCost;

    /// <summary>
    /// What reaching the minimum would still cost after waiting. The gap closes only as goods sell, which on empty shelves
    /// they do not.
    /// </summary>
    private double LeftForLater(Basket free, Basket best)
    {
        double gap = Terms.MinValue - free.Load.Value;
        if (Cycle is null || gap <= 0)
            return 0;

        // The cost of filling up grows with the square of the gap.
        double forced = Math.Max(0, best.Cost() - free.Cost());
        double sold = Lines.Sum(line => line.Line.Unit.Value * line.Costs.SalesWhileWaiting());
        double shareLeft = Math.Max(0, 1 - sold / gap);
        return Math.Min(forced * shareLeft * shareLeft, valuation.GainOfStock * Cycle.Periods);
    }

    /// <summary>The orders that could be the cheapest: with free delivery or without, and with a truck less.</summary>
    private IEnumerable<Bounds> Options(Basket free, double mostValue)
    {
        yield return new(Terms.MinValue, mostValue, Terms.MaxSize());

        int trucks = Terms.Trucks(Math.Min(free.Load.Size, Terms.MaxSize()));
        if (trucks > 1 && Terms.DeliveryCost > 0)
            yield return new(Terms.MinValue, mostValue, (trucks - 1) * Terms.TruckSize);
        if (Terms.DeliveryCost > 0 && Terms.FreeOver > Terms.MinValue)
            yield return new(Terms.FreeOver, mostValue, Terms.MaxSize());
    }
}

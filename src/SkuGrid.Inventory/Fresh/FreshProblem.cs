namespace SkuGrid.Inventory.Fresh;

/// <summary>A chance to order. Periods are counted from the one being planned.</summary>
internal readonly record struct OrderChance(int Placed, int Arrives);

/// <summary>All that one order of goods with a shelf life faces.</summary>
internal sealed record FreshProblem
{
    /// <summary>The stock and the orders on their way.</summary>
    public required Lot[] Supply { get; init; }

    /// <summary>The periods in which a unit can be sold, from its arrival on.</summary>
    public required int Life { get; init; }

    /// <summary>This one first, and on without end. Each arrives in a later period than the one before.</summary>
    public required IEnumerable<OrderChance> Chances { get; init; }

    /// <summary>The demand from one period up to, but without, another.</summary>
    public required Func<int, int, Streams> Demand { get; init; }

    public required FreshCosts Costs { get; init; }

    /// <summary>The service to give. Null where a lost sale has a cost.</summary>
    public Goal? Target { get; init; }

    /// <summary>Whether units are whole.</summary>
    public required bool Whole { get; init; }

    public OrderRules Rules { get; init; }

    public double Grain => Rules.Grain(Whole);

    /// <summary>The least order above 0.</summary>
    public double Smallest => Math.Max(Rules.Smallest, Grain);

    /// <summary>Whether there is a reason to let chances to order pass: an order cost, a large pack, or few sales.</summary>
    public bool IsLumpy()
    {
        (int cover, double demand) = FirstCover();
        return Costs.Order > 0 || (cover < Life && Smallest > demand / 2);
    }

    /// <summary>Roughly the periods that one order is for.</summary>
    public double Cycle()
    {
        (int cover, double demand) = FirstCover();
        double perPeriod = demand / cover;
        double batch = Math.Max(Smallest, Eoq(perPeriod));
        return perPeriod > 0 ? Math.Min(Life, Math.Max(cover, batch / perPeriod)) : Life;
    }

    /// <summary>The period in which this order arrives, and that in which the next can.</summary>
    public (int Own, int Next) Arrivals()
    {
        OrderChance[] chances = [.. Chances.Take(2)];
        return (chances[0].Arrives, chances[1].Arrives);
    }

    /// <summary>The economic order quantity; 0 without an order cost.</summary>
    public double Eoq(double demandPerPeriod) =>
        Costs.Order > 0 ? OrderRules.Eoq(Costs.Order, Costs.OfKeeping(Life), demandPerPeriod) : 0;

    private (int Periods, double Demand) FirstCover()
    {
        (int arrival, int next) = Arrivals();
        return (next - arrival, Demand(arrival, next).Total.Mean);
    }
}

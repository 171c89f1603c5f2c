using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Booking;

/// <summary>A SKU's orders on their way, as they stand after a tick.</summary>
internal sealed record Pipeline
{
    public static Pipeline Empty { get; } = new();

    /// <summary>Not yet arrived.</summary>
    public OpenOrder[] Open { get; init; } = [];

    /// <summary>The id of the last amendment that <see cref="Open"/> holds.</summary>
    public int LastAmendment { get; init; }

    /// <summary>The period of the tick before; null after the first.</summary>
    public Period? PreviousTick { get; init; }

    /// <summary>What was open after that tick, so that a replan can start from there again.</summary>
    public OpenOrder[] OpenBefore { get; init; } = [];

    /// <summary>The id of the last amendment that <see cref="OpenBefore"/> holds.</summary>
    public int LastAmendmentBefore { get; init; }

    /// <summary>The period of the first tick that saw a receipt. From then on goods arrive only by receipts.</summary>
    public Period? ReceiptedSince { get; init; }

    /// <summary>Those of the receipts that are recent enough for their orders to be waited for.</summary>
    public Settlement[] Settled { get; init; } = [];

    /// <summary>The units that this tick gave up waiting for.</summary>
    public double GivenUp { get; init; }

    public double Overdue(Period period) => Open.Where(order => order.Due < period).Sum(order => order.Quantity);

    /// <summary>What the receipts that this tick has booked came to, day by day.</summary>
    public IEnumerable<Settlement> NewlySettled()
    {
        IEnumerable<Settlement> latestOfEachDay = Settled.Reverse().DistinctBy(each => each.Receipt.Day);
        return latestOfEachDay.Where(each => PreviousTick is not { } previous || each.Receipt.Known >= previous);
    }

    public Pipeline Place(OpenOrder order) => order.Quantity > 0 ? this with { Open = [.. Open, order] } : this;

    /// <summary>
    /// What arrives in each of the coming periods. Overdue orders count as arriving now, so that they are not bought
    /// twice. Orders due later are left out, so that they cannot hide a shortage before them.
    /// </summary>
    public double[] Schedule(Period period, int periods)
    {
        double[] arrivals = new double[periods];
        foreach (OpenOrder order in Open)
        {
            int ahead = order.Due - period;
            if (ahead < periods)
                arrivals[Math.Max(0, ahead)] += order.Quantity;
        }

        return arrivals;
    }

    /// <summary>Changes what is still open of each order. One that had arrived stays as it came.</summary>
    /// <param name="amendments">Oldest first; those already taken in are passed over.</param>
    /// <param name="planned">The period up to which arrivals have been booked.</param>
    public Pipeline Amend(IEnumerable<Amendment> amendments, Period planned)
    {
        Pipeline amended = this;
        foreach (Amendment amendment in amendments)
        {
            if (amendment.Id > LastAmendment)
                amended = amended with { Open = amended.OpenAfter(amendment, planned), LastAmendment = amendment.Id };
        }

        return amended;
    }

    // An amendment names its order by the periods in which it was placed and due. Orders that share both are merged.
    private OpenOrder[] OpenAfter(Amendment amendment, Period planned)
    {
        bool IsNamed(OpenOrder order) =>
            order.FirstDue() == amendment.Due && (order.Placed ?? amendment.Period) == amendment.Period;

        OpenOrder[] named = Array.FindAll(Open, IsNamed);
        bool hasArrived = named.Length == 0 && amendment.Due < planned;
        if (hasArrived || amendment.Change == 0)
            return Open;

        OpenOrder first = named.FirstOrDefault(new OpenOrder(amendment.Due, 0) { Placed = amendment.Period });
        double merged = named.Skip(1).Sum(order => order.Balance());
        IEnumerable<OpenOrder> others = Open.Where(order => !IsNamed(order));
        return [.. others, first.Plus(merged + amendment.Change)];
    }
}

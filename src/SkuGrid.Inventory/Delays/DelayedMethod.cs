using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Projections;

namespace SkuGrid.Inventory.Delays;

/// <summary>An order on its way.</summary>
/// <param name="Age">The periods since it was placed; below 0 if a closure holds it back.</param>
/// <param name="Quantity">Units.</param>
internal readonly record struct AgedOrder(int Age, double Quantity);

/// <summary>A shelf whose orders come after random lead times, at the moment of a new order.</summary>
/// <param name="OnHand">Units.</param>
/// <param name="Open">The earlier orders, oldest first.</param>
/// <param name="Cover">The periods until the next order is placed.</param>
internal sealed record DelayedState(double OnHand, AgedOrder[] Open, int Cover)
{
    /// <summary>That of the new order: 0, or less if a closure holds it back.</summary>
    public int Age { get; init; }

    /// <summary>Whether this period's arrivals are on hand already. At a tick they are still to come.</summary>
    public bool HasHadArrivals { get; init; }

    /// <summary>The periods after which the next order has surely come.</summary>
    public int Horizon(LeadTimes leadTimes) => leadTimes.Longest - Age + Cover;
}

/// <summary>
/// Projects stock where lead times are random, and no order comes before an earlier one. The new order's own periods are
/// those in which it is the newest to have arrived, and all that happens in them is charged to it.
/// </summary>
/// <remarks>
/// Each period, each case of how many orders have come passes shares of itself on to those in which more have. A case
/// holds the sales so far, so that an arrival changes nothing but its limit.
/// </remarks>
internal sealed class DelayedMethod(LeadTimes leadTimes) : IProjectionMethod
{
    // Exact projections are made while they take no more than about this many multiplications.
    private const double MostExactWork = 4e6;
    private const double Negligible = 1e-7;

    private readonly List<SalesSoFar> spareCases = [];
    private bool isExact;
    private bool isWhole;
    private int cover;
    private double position;
    private double ownPeriods;
    private SalesSoFar inOwnPeriods = new WholeSales();
    private SalesSoFar atRelief = new WholeSales();

    public double ExpectedStock { get; private set; }

    /// <summary>Whether the last projection had no error.</summary>
    public bool IsExact => isExact;

    /// <summary>The demand from now until the next order arrives, and that of the new order's usual periods.</summary>
    public static Outlook OutlookOf(LeadTimes leadTimes, DelayedState state, ReadOnlySpan<Demand> demand)
    {
        double arrival = leadTimes.Mean - state.Age;
        Moments beforeArrival = DemandOver(arrival, demand);
        Moments throughCover = DemandOver(arrival + state.Cover, demand);
        Moments inCover = throughCover - beforeArrival;
        double perPeriod = throughCover.Mean / (arrival + state.Cover);
        double variance = throughCover.Variance + perPeriod * perPeriod * leadTimes.Variance;
        return new(inCover.Mean, throughCover.Mean, Math.Sqrt(variance), inCover.Sd());
    }

    /// <param name="shelf">The state. Where demand is whole, so are its quantities.</param>
    /// <param name="demand">That of each period of its horizon.</param>
    public void Project(DelayedState shelf, ReadOnlySpan<Demand> demand)
    {
        cover = shelf.Cover;
        ChooseKind(demand, shelf.Open.Length);
        inOwnPeriods = Case(0);
        atRelief = Case(1);
        SalesSoFar passing = Case(2);
        SalesSoFar[] cases = [.. Enumerable.Range(3, shelf.Open.Length + 2).Select(Case)];
        cases[0].Start();

        double[] supplies = Supplies(shelf);
        double[] hazards = new double[cases.Length + 1];
        double soldBeforeArrival = 0;
        for (int period = 0; period <= demand.Length; period++)
        {
            FillHazards(hazards, shelf, period, isLast: period == demand.Length);
            soldBeforeArrival += Arrive(cases, hazards, passing);
            if (period == demand.Length || cases.Sum(each => each.Weight) < Negligible)
                break;

            for (int arrived = 0; arrived < cases.Length; arrived++)
                cases[arrived].Serve(demand[period], supplies[arrived]);
            inOwnPeriods.Collect(1, cases[^1]);
        }

        position = supplies[^2];
        ownPeriods = inOwnPeriods.Weight;
        ExpectedStock = Math.Max(0, position - soldBeforeArrival);
    }

    /// <summary>The state is given to the other overload, since a schedule cannot hold it.</summary>
    public void Project(ReadOnlyMemory<double> supply, ReadOnlyMemory<Demand> demand) { }

    /// <summary>
    /// The stock-outs for each cover's length of its own periods. One that lasts for several covers counts for each. Where
    /// the lead time is certain, that is the chance of a stock-out in the cover.
    /// </summary>
    public double StockoutProbability(double order)
    {
        double stockouts = Math.Max(atRelief.Beyond(position + order).Probability, PeriodsShort(order) / cover);
        return ownPeriods > 0 ? Math.Min(1, stockouts * cover / ownPeriods) : 0;
    }

    /// <summary>The chance that the shelf is short when the next order comes, if this one has had periods of its own.</summary>
    public double ChanceOfEndingShort(double order) =>
        atRelief.Weight > 0 ? atRelief.Beyond(position + order).Probability / atRelief.Weight : 0;

    /// <summary>In all its own periods together.</summary>
    public double ExpectedLostSales(double order) => atRelief.Beyond(position + order).Mean;

    /// <summary>How many of its own periods run short, on average.</summary>
    public double PeriodsShort(double order) => inOwnPeriods.Beyond(position + order).Probability;

    /// <summary>The units that are left at the ends of its own periods, summed.</summary>
    public double ExpectedHolding(double order) =>
        ownPeriods * (position + order) - inOwnPeriods.Total + inOwnPeriods.Beyond(position + order).Mean;

    private static Moments DemandOver(double periods, ReadOnlySpan<Demand> demand)
    {
        Moments total = default;
        for (int period = 0; period < periods && period < demand.Length; period++)
            total += Math.Min(1, periods - period) * Moments.Of(demand[period]);
        return total;
    }

    /// <summary>What can be sold once so many orders have come. With the new one that is left open.</summary>
    private static double[] Supplies(DelayedState shelf)
    {
        double[] supplies = new double[shelf.Open.Length + 2];
        supplies[0] = shelf.OnHand;
        for (int order = 0; order < shelf.Open.Length; order++)
            supplies[order + 1] = supplies[order] + shelf.Open[order].Quantity;
        supplies[^1] = double.PositiveInfinity;
        return supplies;
    }

    /// <summary>For each number of orders, the chance that at least so many have come in this period.</summary>
    private void FillHazards(double[] hazards, DelayedState shelf, int period, bool isLast)
    {
        if (isLast || (period == 0 && shelf.HasHadArrivals))
        {
            Array.Fill(hazards, isLast ? 1 : 0);
            return;
        }

        // Any later order relieves the new one. Where a late order may be very late, the next is not always the first.
        hazards[^1] = 0;
        for (int age = shelf.Age - shelf.Cover + period; age >= 0; age -= shelf.Cover)
            hazards[^1] = Math.Max(hazards[^1], leadTimes.Hazard(age));
        hazards[^2] = Math.Max(hazards[^1], leadTimes.Hazard(shelf.Age + period));
        for (int order = shelf.Open.Length - 1; order >= 0; order--)
            hazards[order + 1] = Math.Max(hazards[order + 2], leadTimes.Hazard(shelf.Open[order].Age + period));
    }

    /// <param name="cases">By how many orders have come. In the last, the new one has.</param>
    /// <param name="hazards">As <see cref="FillHazards"/> gives them. The last is that of the next order.</param>
    /// <param name="passing">A spare case, which gathers those that have been passed.</param>
    /// <returns>The sales so far, summed over the cases in which the new order comes now.</returns>
    private double Arrive(SalesSoFar[] cases, double[] hazards, SalesSoFar passing)
    {
        atRelief.Collect(hazards[^1], cases[^1]);
        passing.Scale(0);
        double soldBeforeArrival = 0;
        for (int arrived = 0; arrived < cases.Length && hazards[Math.Max(1, arrived)] > 0; arrived++)
        {
            if (arrived == cases.Length - 1)
                soldBeforeArrival = hazards[arrived] * passing.Total;

            // A case keeps its part in which its own last order would not have come now. To that come all cases up to it
            // in which the arrivals reach exactly so far.
            double reaching = hazards[Math.Max(1, arrived)];
            passing.Add(1, cases[arrived]);
            cases[arrived].Scale(1 - reaching);
            cases[arrived].Add(reaching - hazards[arrived + 1], passing);
        }

        return soldBeforeArrival;
    }

    private void ChooseKind(ReadOnlySpan<Demand> demand, int openOrders)
    {
        double work = WholeNumberMethod.Work(demand);
        bool exact = work * (openOrders + 1) <= MostExactWork && Outlook.Of(demand).TotalMean <= MostExactWork;
        bool whole = double.IsFinite(work);
        if (exact != isExact || whole != isWhole)
            spareCases.Clear();
        isExact = exact;
        isWhole = whole;
    }

    private SalesSoFar Case(int number)
    {
        if (number == spareCases.Count)
            spareCases.Add(isExact ? new WholeSales() : new FittedSales(isWhole));
        spareCases[number].Scale(0);
        return spareCases[number];
    }
}

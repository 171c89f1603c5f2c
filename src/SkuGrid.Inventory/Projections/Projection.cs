using MathNet.Numerics;
using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Numerics;
using SkuGrid.Inventory.Projections;

namespace SkuGrid.Inventory;

/// <summary>
/// What the shelf will hold in the period when an order placed now arrives, with unmet demand lost on the way.
/// One projection answers for every candidate order. Reuse an instance to avoid allocation; it is not thread-safe.
/// </summary>
public sealed class Projection
{
    /// <summary>The longest lead time, in periods.</summary>
    public const int MaxLeadTime = 365;

    private readonly IProjectionMethod twoMoment;
    private readonly Recursion? forcedRecursion;
    private WholeNumberMethod? wholeNumbers;
    private PhaseMethod? phases;
    private IProjectionMethod? method;
    private Projection? approximate;

    // Buffers, of which the first so many periods are in use.
    private double[] supply = [];
    private Demand[] demand = [];
    private int periods;
    private bool isProjected;

    /// <summary>A projection that is exact wherever that is affordable.</summary>
    public Projection() => twoMoment = new TwoMomentMethod();

    /// <summary>A projection by a method that was made for this demand, and must be given no other.</summary>
    internal Projection(IProjectionMethod method, Demand[] demand)
        : this()
    {
        this.method = method;
        IsWhole = Array.TrueForAll(demand, period => period.IsWhole);
        Remember(demand);
    }

    private Projection(Recursion recursion)
    {
        forcedRecursion = recursion;
        twoMoment = recursion == Recursion.Forward ? new ForwardMethod() : new TwoMomentMethod();
    }

    /// <summary>Stock on hand plus all that arrives up to and in the arrival period.</summary>
    public double Position { get; private set; }

    /// <summary>Whether all demand, and so the order, is in whole units.</summary>
    public bool IsWhole { get; private set; }

    /// <summary>False where the problem's size or its distributions call for the two-moment approximation.</summary>
    public bool IsExact => method != twoMoment;

    /// <summary>Expected stock in the arrival period, before the new order is added and demand is served.</summary>
    public double ExpectedStock => Method.ExpectedStock;

    /// <summary>The moments of the demand that was projected.</summary>
    internal Outlook Outlook { get; set; }

    /// <summary>Roughly the multiplications that one projection takes.</summary>
    internal double Work { get; private set; }

    internal ReadOnlySpan<double> Supply => supply.AsSpan(0, periods);

    // Deferred, because a policy that looks only at the position needs no projection.
    private IProjectionMethod Method
    {
        get
        {
            IProjectionMethod chosen = method ?? throw new InvalidOperationException("Call Project first.");
            if (!isProjected)
                chosen.Project(supply.AsMemory(0, periods), demand.AsMemory(0, periods));
            isProjected = true;
            return chosen;
        }
    }

    /// <summary>Projects from the current period, at index 0, to the arrival period, at index L.</summary>
    /// <param name="supply">Stock after this period's arrival, then what is already due in each later period.</param>
    /// <param name="demand">Each period's demand. Periods are independent and may differ.</param>
    public void Project(ReadOnlySpan<double> supply, ReadOnlySpan<Demand> demand)
    {
        if (supply.IsEmpty || supply.Length != demand.Length)
        {
            throw new ArgumentException(
                "Supply and demand must both have one entry for each period up to the arrival.",
                nameof(supply)
            );
        }

        if (!IsCurrent(demand))
        {
            Remember(demand);
            ChooseMethod(demand);
        }

        Position = 0;
        foreach (double quantity in supply)
        {
            Require.NotNegative(quantity, nameof(supply));
            if (IsWhole && quantity != Math.Floor(quantity))
            {
                throw new ArgumentException(
                    "With whole-number demand, stock and arrivals must be whole numbers.",
                    nameof(supply)
                );
            }

            Position += quantity;
        }

        supply.CopyTo(this.supply);
        isProjected = false;
    }

    /// <summary>
    /// The chance that all demand of the arrival period is served (P₃). Ending at exactly zero counts as served.
    /// </summary>
    public double NonStockout(double order) => Math.Clamp(1 - Method.StockoutProbability(order), 0, 1);

    /// <summary>The expected units of demand lost in the arrival period.</summary>
    public double ExpectedLostSales(double order) => Method.ExpectedLostSales(order);

    /// <summary>The smallest order whose <see cref="NonStockout"/> reaches the target.</summary>
    public double OrderForNonStockout(double target)
    {
        double allowed = 1 - Require.Probability(target);
        if (IsSurelyAmple(allowed))
            return 0;

        double chanceWithoutOrder = Method.StockoutProbability(0);
        if (chanceWithoutOrder <= allowed)
            return 0;

        // The search starts from the newsvendor's answer, with stock taken at its mean.
        double step = Math.Max(Outlook.ArrivalSd, 1e-3 * Outlook.TotalMean) + 1e-9;
        double safetyStock = 0.6 * SpecialFunctions.Logit(target) * Math.Sqrt(Outlook.ArrivalSd * Outlook.TotalSd);
        double guess = Math.Max(step / 2, Outlook.ArrivalMean - ExpectedStock + safetyStock);

        var search = new OrderSearch(Method, allowed);
        if (IsWhole && IsExact)
            return search.AmongWholeNumbers((long)guess, 1 + (long)(step / 4));
        return search.BySecant(chanceWithoutOrder, guess, step, IsWhole);
    }

    /// <summary>The same state, projected by a two-moment recursion.</summary>
    internal Projection By(Recursion recursion)
    {
        if (approximate is null || approximate.forcedRecursion != recursion)
            approximate = new Projection(recursion);
        approximate.Project(Supply, demand.AsSpan(0, periods));
        return approximate;
    }

    /// <summary>
    /// The stock that the order will find if demand until then runs two standard deviations below its mean.
    /// </summary>
    internal double HighStock()
    {
        double stock = supply[0];
        double mean = 0;
        double variance = 0;
        double demandedSoFar = 0;
        for (int t = 1; t < periods; t++)
        {
            mean += demand[t - 1].Mean;
            variance += demand[t - 1].Variance;
            double demanded = Math.Max(0, mean - 2 * Math.Sqrt(variance) - demandedSoFar);
            stock = Math.Max(0, stock - demanded) + supply[t];
            demandedSoFar += demanded;
        }

        return stock;
    }

    // A stock-out takes more demand until then than the whole position. Where that is unlikely, nothing is projected.
    private bool IsSurelyAmple(double allowedRisk)
    {
        if (isProjected || method is not WholeNumberMethod)
            return false;

        double variance = Outlook.TotalSd * Outlook.TotalSd;
        return TailBound.OfExceeding(Position, demand.AsSpan(0, periods), Outlook.TotalMean, variance) < allowedRisk;
    }

    private bool IsCurrent(ReadOnlySpan<Demand> given)
    {
        if (given.Length != periods)
            return false;
        for (int t = 0; t < periods; t++)
        {
            if (!ReferenceEquals(given[t], demand[t]))
                return false;
        }

        return true;
    }

    private void Remember(ReadOnlySpan<Demand> given)
    {
        periods = given.Length;
        if (demand.Length < periods)
        {
            supply = new double[periods];
            demand = new Demand[periods];
        }

        given.CopyTo(demand);
        Outlook = Outlook.Of(given);
    }

    // An exact method is taken while it costs about as much as the two-moment recursion, so that volume cannot slow
    // an order.
    private void ChooseMethod(ReadOnlySpan<Demand> given)
    {
        double twoMomentWork = TwoMomentMethod.Work(periods);
        double wholeNumberWork = WholeNumberMethod.Work(given);
        double phaseWork = PhaseMethod.Work(given);
        double budget = 200_000 + 1.2 * twoMomentWork;
        bool mayBeExact = forcedRecursion is null;

        IsWhole = double.IsFinite(wholeNumberWork);
        if (mayBeExact && wholeNumberWork <= budget)
        {
            wholeNumbers ??= new();
            method = wholeNumbers;
            Work = wholeNumberWork;
        }
        else if (mayBeExact && phaseWork <= budget)
        {
            phases ??= new();
            method = phases;
            Work = phaseWork;
        }
        else
        {
            method = twoMoment;
            Work = twoMomentWork;
        }
    }
}

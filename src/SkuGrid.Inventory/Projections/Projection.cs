using MathNet.Numerics;

namespace SkuGrid.Inventory;

/// <summary>
/// What the shelf will hold in the period when an order placed now arrives, with unmet demand lost on the way.
/// One projection answers for every candidate order. Reuse an instance to avoid allocation; it is not thread-safe.
/// </summary>
public sealed class Projection
{
    /// <summary>The longest lead time, in periods.</summary>
    public const int MaxLeadTime = 365;

    private readonly IProjectionMethod twoMoment = new TwoMomentMethod();
    private readonly Recursion? forced;
    private WholeNumberMethod? wholeNumbers;
    private PhaseMethod? phases;
    private IProjectionMethod? method;
    private Projection? approximate;
    private double[] supply = [];
    private Demand[] demand = [];
    private int periods;
    private bool projected;

    /// <summary>A projection that is exact wherever that is affordable.</summary>
    public Projection()
    {
    }

    private Projection(Recursion recursion) => (forced, twoMoment) = (recursion, recursion == Recursion.Forward ? new ForwardMethod() : twoMoment);

    /// <summary>Stock on hand plus all that arrives up to and in the arrival period.</summary>
    public double Position { get; private set; }

    /// <summary>Whether all demand, and so the order, is in whole units.</summary>
    public bool IsWhole { get; private set; }

    /// <summary>False where the problem's size or its distributions call for the two-moment approximation.</summary>
    public bool IsExact => method != twoMoment;

    /// <summary>Expected stock in the arrival period, before the new order is added and demand is served.</summary>
    public double ExpectedStock => Method.ExpectedStock;

    /// <summary>The moments of the demand that was projected.</summary>
    internal Outlook Outlook { get; private set; }

    /// <summary>Roughly the multiplications that one projection takes.</summary>
    internal double Work { get; private set; }

    internal ReadOnlySpan<double> Supply => supply.AsSpan(0, periods);

    // Deferred, because a policy that looks only at the position needs no projection.
    private IProjectionMethod Method
    {
        get
        {
            IProjectionMethod chosen = method ?? throw new InvalidOperationException("Call Project first.");
            if (!projected)
                chosen.Project(supply.AsMemory(0, periods), demand.AsMemory(0, periods));
            projected = true;
            return chosen;
        }
    }

    /// <summary>Projects from the current period, at index 0, to the arrival period, at index L.</summary>
    /// <param name="supply">Stock after this period's arrival, then what is already due in each later period.</param>
    /// <param name="demand">Each period's demand. Periods are independent and may differ.</param>
    public void Project(ReadOnlySpan<double> supply, ReadOnlySpan<Demand> demand)
    {
        if (supply.IsEmpty || supply.Length != demand.Length)
            throw new ArgumentException("Supply and demand must both have one entry for each period up to the arrival.", nameof(supply));
        if (!IsCurrent(demand))
            Choose(demand);

        Position = 0;
        foreach (double quantity in supply)
        {
            if (Require.NotNegative(quantity, nameof(supply)) != Math.Floor(quantity) && IsWhole)
                throw new ArgumentException("With whole-number demand, stock and arrivals must be whole numbers.", nameof(supply));
            Position += quantity;
        }

        supply.CopyTo(this.supply);
        projected = false;
    }

    /// <summary>The chance that all demand of the arrival period is served (P₃). Ending at exactly zero counts as served.</summary>
    public double NonStockout(double order) => Math.Clamp(1 - Method.StockoutProbability(order), 0, 1);

    /// <summary>The expected units of demand lost in the arrival period.</summary>
    public double ExpectedLostSales(double order) => Method.ExpectedLostSales(order);

    /// <summary>The smallest order whose <see cref="NonStockout"/> reaches the target.</summary>
    public double OrderForNonStockout(double target)
    {
        double allowed = 1 - Require.Probability(target), atZero = Method.StockoutProbability(0);
        if (atZero <= allowed)
            return 0;

        // The search starts from the newsvendor's answer, with stock taken at its mean.
        double sd = Math.Sqrt(demand[periods - 1].Variance), step = Math.Max(sd, 1e-3 * Outlook.TotalMean) + 1e-9;
        double guess = Math.Max(step / 2, Outlook.ArrivalMean - ExpectedStock + 0.6 * SpecialFunctions.Logit(target) * Math.Sqrt(sd * Outlook.TotalSd));
        return IsWhole && IsExact ? WholeOrder(allowed, (long)guess, 1 + (long)(step / 4)) : RootOrder(allowed, atZero, guess, step);
    }

    /// <summary>The same state, projected by a two-moment recursion.</summary>
    internal Projection By(Recursion recursion)
    {
        Projection other = approximate = approximate?.forced == recursion ? approximate : new(recursion);
        other.Project(Supply, demand.AsSpan(0, periods));
        return other;
    }

    /// <summary>The stock that the order will find if demand until then runs two standard deviations below its mean.</summary>
    internal double HighStock()
    {
        double stock = supply[0], mean = 0, variance = 0, taken = 0;
        for (int t = 1; t < periods; t++)
        {
            (mean, variance) = (mean + demand[t - 1].Mean, variance + demand[t - 1].Variance);
            double more = Math.Max(0, mean - 2 * Math.Sqrt(variance) - taken);
            (stock, taken) = (Math.Max(0, stock - more) + supply[t], taken + more);
        }

        return stock;
    }

    private long WholeOrder(double allowed, long guess, long step)
    {
        long low = 0, high = Math.Max(1, guess);
        for (; Method.StockoutProbability(high) > allowed; step *= 2)
            (low, high) = (high, high + step);
        while (high - low > 1)
        {
            long next = Math.Max(high - step, (low + high) / 2);
            (low, high, step) = Method.StockoutProbability(next) <= allowed ? (low, next, 2 * step) : (next, high, step);
        }

        return high;
    }

    // The secant method on the log-odds, which are nearly linear in the order, kept inside a bracket.
    private double RootOrder(double allowed, double atZero, double order, double step)
    {
        static double LogOdds(double probability) => SpecialFunctions.Logit(Math.Clamp(probability, 1e-300, 1 - 1e-16));
        double goal = LogOdds(allowed), low = 0, high = double.PositiveInfinity, previous = 0, previousGap = LogOdds(atZero) - goal;
        double tolerance = 1e-7 * step;
        for (int i = 0; i < 200 && high - low > tolerance; i++)
        {
            double gap = LogOdds(Method.StockoutProbability(order)) - goal;
            (low, high) = gap > 0 ? (order, high) : (low, order);
            double next = order - gap * (order - previous) / (gap - previousGap);
            if (Math.Abs(gap) < 1e-5 && next >= low && next <= high)
            {
                high = next;
                break;
            }

            if (!(next > low && next < Math.Min(high, 2 * order + 64 * step)) || i % 8 == 7)
                next = double.IsFinite(high) ? (low + high) / 2 : order + (step *= 2);
            (previous, previousGap, order) = (order, gap, next);
        }

        return IsWhole ? Math.Ceiling(high - 2 * tolerance) : high;
    }

    private bool IsCurrent(ReadOnlySpan<Demand> given)
    {
        bool same = given.Length == periods;
        for (int t = 0; same && t < periods; t++)
            same = ReferenceEquals(given[t], demand[t]);
        return same;
    }

    // An exact method is taken while it costs about as much as the two-moment recursion, so volume cannot slow an order.
    private void Choose(ReadOnlySpan<Demand> given)
    {
        periods = given.Length;
        if (demand.Length < periods)
            (supply, demand) = (new double[periods], new Demand[periods]);
        given.CopyTo(demand);
        Outlook = Outlook.Of(given);

        double budget = forced is not null ? -1 : 200_000 + 1.2 * TwoMomentMethod.Work(periods), whole = WholeNumberMethod.Work(given), phase = PhaseMethod.Work(given);
        IsWhole = double.IsFinite(whole);
        (method, Work) = whole <= budget ? (wholeNumbers ??= new(), whole)
            : phase <= budget ? (phases ??= new(), phase)
            : (twoMoment, TwoMomentMethod.Work(periods));
    }
}

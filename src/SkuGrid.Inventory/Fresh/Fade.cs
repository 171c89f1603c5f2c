namespace SkuGrid.Inventory.Fresh;

/// <summary>
/// How much each period of a look-ahead counts. Where orders are few and large, an abrupt end would make it seem best to put
/// each one off, so that one fewer falls before the end. There the last periods count less and less.
/// </summary>
internal sealed class Fade
{
    private const int FewestPeriods = 3;

    private readonly int periods;
    private readonly int lastRelief;
    private readonly double toMiddleOfUse;

    // For each period, its weight and that of all after it together.
    private readonly double[] remaining;

    /// <param name="problem">The order.</param>
    /// <param name="schedule">Its look-ahead.</param>
    public Fade(FreshProblem problem, Schedule schedule)
    {
        periods = PeriodsFor(problem);
        lastRelief = schedule.Steps[schedule.Deliveries[^1].Relieved - 1].Until;
        toMiddleOfUse = (problem.Cycle() - 1) / 2;
        remaining = new double[schedule.End + 1];
        for (int period = schedule.End - 1; period >= 0; period--)
            remaining[period] = remaining[period + 1] + WeightOf(period);
    }

    /// <summary>The periods over which it fades, beyond the order's life.</summary>
    public static int PeriodsFor(FreshProblem problem) => problem.IsLumpy() ? Math.Max(FewestPeriods, problem.Life) : 0;

    /// <summary>Past the last order's cover, orders that are not followed would serve the demand.</summary>
    public double OfLostSale(Step step) => step.From < lastRelief ? WeightOf(step.From) : 0;

    /// <summary>A lot's order cost and its waste count as much as the sales that it is for.</summary>
    public double OfLot(Lot lot) => WeightOf(lot.Arrives + toMiddleOfUse);

    /// <summary>Of holding a unit from one period to the end.</summary>
    public double OfHoldingFrom(int period) => remaining[period];

    private double WeightOf(double period) =>
        periods == 0 ? 1 : Math.Clamp((lastRelief - period) / (periods + 1), 0, 1);
}

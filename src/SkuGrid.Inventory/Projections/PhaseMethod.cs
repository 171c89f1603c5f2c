namespace SkuGrid.Inventory;

/// <summary>
/// The exact projection for (shifted) mixed Erlang demand with one rate λ (van Jaarsveld and Arts, EC.14 to EC.16).
/// A quantity x holds a Poisson(λx) number of exponential phases, and demand takes a number of phases, so the
/// whole-number recursion applies to phases. Counts that the remaining demand cannot exhaust are dropped.
/// </summary>
internal sealed class PhaseMethod : IProjectionMethod
{
    // With no more phases than this, a Poisson mean large enough to underflow has no mass among them.
    private const int MostPhases = 500;
    private const double Negligible = 1e-17;

    private readonly Lattice phases = new();
    private readonly double[] poisson = new double[MostPhases], exceeds = new double[MostPhases], excess = new double[MostPhases];
    private double[] net = [];
    private ReadOnlyMemory<double> supply;
    private ReadOnlyMemory<Demand> demand;
    private MixedErlangDemand? last;
    private PhaseMethod? scratch;
    private double leftover;

    public double ExpectedStock => leftover + supply.Span[^1];

    private MixedErlangDemand Last => last ?? throw new InvalidOperationException("Nothing has been projected.");

    /// <summary>Roughly the multiplications that a projection takes; infinite where phases cannot be counted.</summary>
    public static double Work(ReadOnlySpan<Demand> demand)
    {
        double work = 0, remaining = 0;
        for (int t = demand.Length - 1; t >= 0; t--)
        {
            if (demand[t] is not MixedErlangDemand erlang || erlang.Rate != (demand[^1] as MixedErlangDemand)?.Rate)
                return double.PositiveInfinity;
            remaining += erlang.MostPhases;
            work += remaining * Math.Min(remaining, 2 * erlang.MostPhases + 24);
        }

        return remaining <= MostPhases ? work : double.PositiveInfinity;
    }

    public void Project(ReadOnlyMemory<double> supply, ReadOnlyMemory<Demand> demand)
    {
        (this.supply, this.demand, last) = (supply, demand, (MixedErlangDemand)demand.Span[^1]);
        Carry(0);
    }

    public double StockoutProbability(double order) => AfterOrder(order, lostSales: false);

    public double ExpectedLostSales(double order) => AfterOrder(order, lostSales: true);

    private double AfterOrder(double order, bool lostSales)
    {
        double fresh = supply.Span[^1] + order - Last.Shift;
        PhaseMethod source = this;
        if (fresh < 0)
        {
            // The order does not even cover the shift, which then eats into earlier arrivals.
            source = scratch ??= new();
            (source.supply, source.demand, source.last) = (supply, demand, last);
            source.Carry(-fresh);
        }

        double mean = Last.Rate * Math.Max(0, fresh), term = Math.Exp(-mean), sum = 0;
        double[] values = lostSales ? source.excess : source.exceeds;
        for (int n = 0; n < Last.MostPhases; n++)
        {
            sum += term * values[n];
            term *= mean / (n + 1);
        }

        if (!lostSales)
            return sum;

        // Sales lost are what is left at the end, less the net inflow.
        double end = source.leftover + Math.Max(0, fresh) - (Last.Mean - Last.Shift) + sum / Last.Rate;
        return fresh >= 0 ? sum / Last.Rate : Math.Max(0, end - (ExpectedStock + order - Last.Mean));
    }

    private void Carry(double deficit)
    {
        ReadOnlySpan<double> arrivals = supply.Span;
        ReadOnlySpan<Demand> demands = demand.Span;
        int leadTime = arrivals.Length - 1;
        if (net.Length < leadTime)
            net = new double[leadTime];

        // Each period's shift comes off its arrival; what that cannot cover comes off the arrivals before it.
        long remaining = Last.MostPhases;
        for (int t = leadTime - 1; t >= 0; t--)
        {
            var erlang = (MixedErlangDemand)demands[t];
            double rest = arrivals[t] - erlang.Shift - deficit;
            (net[t], deficit) = (Math.Max(0, rest), Math.Max(0, -rest));
            remaining += erlang.MostPhases;
        }

        phases.ResetToZero();
        leftover = 0;
        for (int t = 0; t < leadTime; t++)
        {
            var erlang = (MixedErlangDemand)demands[t];
            AddPoisson(erlang.Rate * net[t], (int)remaining);
            leftover += net[t] - (erlang.Mean - erlang.Shift) + erlang.Phases.ExpectedExcess(phases, 0) / erlang.Rate;
            phases.SubtractDownToZero(erlang.Phases.Probabilities, erlang.Phases.First);
            remaining -= erlang.MostPhases;
        }

        leftover = Math.Max(0, leftover);
        double tail = 0;
        for (int n = (int)Last.MostPhases - 1; n >= 0; n--)
            excess[n] = tail += exceeds[n] = Last.Phases.ExceedsProbability(phases, n);
    }

    private void AddPoisson(double mean, int limit)
    {
        // Adding N is subtracting −N, so the terms are laid out from the largest count down.
        double term = Math.Exp(-mean);
        int count = 0;
        for (; count < limit && (count <= mean || term > Negligible); count++)
        {
            poisson[MostPhases - 1 - count] = term > Negligible ? term : 0;
            term *= mean / (count + 1);
        }

        phases.Subtract(poisson.AsSpan(MostPhases - count), 1 - count, 0, limit - 1);
    }
}

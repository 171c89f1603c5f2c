using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Projections;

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

    private readonly Lattice phasesInStock = new();
    private readonly double[] poissonTerms = new double[MostPhases];

    // By the phases that arrive in the last period: its chance of a stock-out, and its expected phases lost.
    private readonly double[] stockoutChances = new double[MostPhases];
    private readonly double[] lostPhases = new double[MostPhases];

    private double[] netArrivals = [];
    private ReadOnlyMemory<double> supply;
    private ReadOnlyMemory<Demand> demand;
    private MixedErlangDemand? last;
    private PhaseMethod? scratch;
    private double leftover;

    public double ExpectedStock => leftover + supply.Span[^1];

    /// <summary>The demand of the arrival period.</summary>
    private MixedErlangDemand Last => last ?? throw new InvalidOperationException("Nothing has been projected.");

    /// <summary>Roughly the multiplications that a projection takes; infinite where phases cannot be counted.</summary>
    public static double Work(ReadOnlySpan<Demand> demand)
    {
        if (demand[^1] is not MixedErlangDemand arrival)
            return double.PositiveInfinity;

        double work = 0;
        double remaining = 0;
        for (int t = demand.Length - 1; t >= 0; t--)
        {
            if (demand[t] is not MixedErlangDemand erlang || erlang.Rate != arrival.Rate)
                return double.PositiveInfinity;
            remaining += erlang.MostPhases;
            work += remaining * Math.Min(remaining, 2 * erlang.MostPhases + 24);
        }

        return remaining <= MostPhases ? work : double.PositiveInfinity;
    }

    public void Project(ReadOnlyMemory<double> supply, ReadOnlyMemory<Demand> demand) =>
        Project(supply, demand, deficit: 0);

    public double StockoutProbability(double order)
    {
        double netArrival = NetArrival(order);
        return AverageOverPhases(Covering(netArrival).stockoutChances, netArrival);
    }

    public double ExpectedLostSales(double order)
    {
        double netArrival = NetArrival(order);
        PhaseMethod source = Covering(netArrival);
        double lost = AverageOverPhases(source.lostPhases, netArrival) / Last.Rate;
        if (netArrival >= 0)
            return lost;

        // Sales lost are what is left at the end, less the net inflow.
        double leftAtEnd = source.leftover + Math.Max(0, netArrival) - (Last.Mean - Last.Shift) + lost;
        double netInflow = ExpectedStock + order - Last.Mean;
        return Math.Max(0, leftAtEnd - netInflow);
    }

    /// <summary>What arrives in the last period beyond the shift of its demand.</summary>
    private double NetArrival(double order) => supply.Span[^1] + order - Last.Shift;

    /// <summary>This projection; or another, where the shift is not covered and eats into earlier arrivals.</summary>
    private PhaseMethod Covering(double netArrival)
    {
        if (netArrival < 0)
        {
            scratch ??= new();
            scratch.Project(supply, demand, deficit: -netArrival);
            return scratch;
        }

        return this;
    }

    /// <summary>E[values[N]], for the Poisson number N of phases in the last arrival.</summary>
    private double AverageOverPhases(double[] values, double netArrival)
    {
        double mean = Last.Rate * Math.Max(0, netArrival);
        double term = Math.Exp(-mean);
        double sum = 0;
        for (int n = 0; n < Last.MostPhases; n++)
        {
            sum += term * values[n];
            term *= mean / (n + 1);
        }

        return sum;
    }

    private void Project(ReadOnlyMemory<double> supply, ReadOnlyMemory<Demand> demand, double deficit)
    {
        this.supply = supply;
        this.demand = demand;
        last = (MixedErlangDemand)demand.Span[^1];
        TakeShiftsOffArrivals(deficit);
        CarryThroughLeadTime();
        TabulateArrivalPeriod();
    }

    // Each period's shift comes off its arrival; what that cannot cover comes off the arrivals before it.
    private void TakeShiftsOffArrivals(double deficit)
    {
        ReadOnlySpan<double> arrivals = supply.Span;
        ReadOnlySpan<Demand> demands = demand.Span;
        int leadTime = arrivals.Length - 1;
        if (netArrivals.Length < leadTime)
            netArrivals = new double[leadTime];

        for (int t = leadTime - 1; t >= 0; t--)
        {
            double rest = arrivals[t] - ((MixedErlangDemand)demands[t]).Shift - deficit;
            netArrivals[t] = Math.Max(0, rest);
            deficit = Math.Max(0, -rest);
        }
    }

    private void CarryThroughLeadTime()
    {
        ReadOnlySpan<Demand> demands = demand.Span;
        long remainingPhases = 0;
        foreach (Demand period in demands)
            remainingPhases += ((MixedErlangDemand)period).MostPhases;

        phasesInStock.ResetToZero();
        leftover = 0;
        for (int t = 0; t < demands.Length - 1; t++)
        {
            var erlang = (MixedErlangDemand)demands[t];
            AddPoisson(erlang.Rate * netArrivals[t], (int)remainingPhases);
            double lost = erlang.Phases.ExpectedExcess(phasesInStock, 0) / erlang.Rate;
            leftover += netArrivals[t] - (erlang.Mean - erlang.Shift) + lost;
            phasesInStock.SubtractDownToZero(erlang.Phases.Probabilities, erlang.Phases.First);
            remainingPhases -= erlang.MostPhases;
        }

        leftover = Math.Max(0, leftover);
    }

    private void TabulateArrivalPeriod()
    {
        double lost = 0;
        for (int n = (int)Last.MostPhases - 1; n >= 0; n--)
        {
            stockoutChances[n] = Last.Phases.ExceedsProbability(phasesInStock, n);
            lost += stockoutChances[n];
            lostPhases[n] = lost;
        }
    }

    /// <summary>Adds a Poisson number of phases to the stock, and keeps the counts below the limit.</summary>
    private void AddPoisson(double mean, int limit)
    {
        // Adding N is subtracting −N, so the terms are laid out from the largest count down.
        double term = Math.Exp(-mean);
        int count = 0;
        while (count < limit && (count <= mean || term > Negligible))
        {
            poissonTerms[MostPhases - 1 - count] = term > Negligible ? term : 0;
            count++;
            term *= mean / count;
        }

        phasesInStock.Subtract(poissonTerms.AsSpan(MostPhases - count), first: 1 - count, min: 0, max: limit - 1);
    }
}

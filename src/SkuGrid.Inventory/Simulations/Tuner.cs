using MathNet.Numerics;

namespace SkuGrid.Inventory;

/// <summary>
/// Finds a family's best safety factor by simulation. Given several systems that differ only in demand,
/// it finds the one factor that serves them best together.
/// </summary>
internal sealed class Tuner(PolicyFamily family, IReadOnlyList<Simulation> simulations, int rounds, CancellationToken cancellation)
{
    // With this many stock-outs in a run, the noise in the optimality equation's root costs well under 0.1%.
    private const double StockoutsNeeded = 500;

    private readonly Dictionary<(Simulation, double), Performance> runs = [];
    private readonly LostSalesSystem system = simulations[0].System;

    public double Tune() => system.Goal.Kind switch
    {
        GoalKind.NonStockout when family == PolicyFamily.Fp3 => SpecialFunctions.Logit(system.Goal.Value),
        GoalKind.NonStockout => MeetTarget(run => run.NonStockout),
        GoalKind.FillRate => MeetTarget(run => run.FillRate),
        _ => Cheapest(system.LostSaleCost / system.HoldingCost),
    };

    private double Cheapest(double costRatio)
    {
        (double low, double high) = family.Range(costRatio);

        // Without a lead time the newsvendor's fractile is optimal.
        if (family == PolicyFamily.Fp3 && system.LeadTime == 0)
            return family.Newsvendor(costRatio);

        // For a very slow mover even the first unit is many standard deviations.
        if (system.Demand.IsWhole && family != PolicyFamily.Fp3)
            high = Math.Max(high, 1.5 / Math.Max(simulations[0].Outlook.TotalSd, 1e-3));

        // Whole orders make cost a step function of the parameter, which matters until a unit is small beside the spread.
        if (system.Demand.IsWhole && system.Demand.Variance < 64)
            return Search.MinimumOnGrid(Cost, low, high, rounds);

        return family == PolicyFamily.Fp3 && !system.Demand.IsWhole && simulations[0].Periods >= StockoutsNeeded * (costRatio + 1)
            ? SolveOptimalityEquation(costRatio, high - 0.6)
            : Search.MinimumOfConvex(Cost, (low + high) / 2, (high - low) / 6, 0.1 / Math.Pow(2, rounds));
    }

    /// <summary>
    /// At the optimum E[T²]/E[T] = (2p + h)/h for the time T between stock-outs (de Kok and Meijer, Theorem 1): the mean
    /// time since the last one is p/h. Its logarithm rises with the target's log-odds at a slope near 1.
    /// </summary>
    private double SolveOptimalityEquation(double costRatio, double safety)
    {
        for (int i = 0; i < 8; i++)
        {
            double gap = Math.Log(costRatio / Math.Max(1e-9, Average(safety, run => run.MeanTimeSinceStockout)));
            safety += Math.Clamp(gap, -2, 2) * (i < 4 ? 1 : 0.5);
            if (Math.Abs(gap) < 0.02)
                break;
        }

        return safety;
    }

    private double MeetTarget(Func<Performance, double> service)
    {
        double target = system.Goal.Value;
        (double low, double high) = family.Range(target / (1 - target));
        return Search.Threshold(safety => Average(safety, service) >= target, (low + high) / 2, (high - low) / 4, 0.03 / Math.Pow(3, rounds));
    }

    // Cost is taken per standard deviation of demand, so that the largest system does not outvote the others.
    private double Cost(double safety) => simulations.Sum(simulation => Run(simulation, safety).Cost / (simulation.Outlook.TotalSd + 1e-9));

    private double Average(double safety, Func<Performance, double> figure) => simulations.Average(simulation => figure(Run(simulation, safety)));

    private Performance Run(Simulation simulation, double safety)
    {
        double parameter = family.Parameter(safety, simulation.Outlook, system.Demand.IsWhole);
        if (!runs.TryGetValue((simulation, parameter), out Performance? run))
            runs[(simulation, parameter)] = run = simulation.Run(family.WithParameter(parameter), system.Goal.Kind == GoalKind.LostSaleCost, cancellation);
        return run;
    }
}

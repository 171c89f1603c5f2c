namespace SkuGrid.Inventory;

/// <summary>Tunes and evaluates policies for one stationary item. The same arguments always give the same result.</summary>
public static class Solver
{
    // Evaluation has its own demand stream, so that a parameter fitted to one stream's luck cannot look better than it is.
    private const int TuningSeed = 1, EvaluationSeed = 2;

    /// <summary>The family's cheapest member or, under a service target, the one that meets it with the least stock.</summary>
    public static Policy Tune(LostSalesSystem system, PolicyFamily family, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(system);
        ArgumentNullException.ThrowIfNull(family);
        var simulation = new Simulation(system, Simulation.PeriodsWithin(4e9, system, 2_000, 60_000), TuningSeed);
        double safety = new Tuner(family, [simulation], rounds: 3, cancellation).Tune();
        return family.WithParameter(family.Parameter(safety, simulation.Outlook, system.Demand.IsWhole));
    }

    /// <summary>The policy's long-run averages, from a simulation of up to 400,000 periods.</summary>
    public static Performance Evaluate(LostSalesSystem system, Policy policy, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(system);
        ArgumentNullException.ThrowIfNull(policy);
        return new Simulation(system, Simulation.PeriodsWithin(3e10, system, 20_000, 400_000), EvaluationSeed).Run(policy, trustProjection: false, cancellation);
    }
}

using SkuGrid.Inventory.Numerics;
using SkuGrid.Inventory.Reviews;

namespace SkuGrid.Inventory.Families;

/// <summary>Tries a family's factors on several systems that differ only in demand, and averages the results.</summary>
internal sealed class ReviewTrials
{
    // Cost is flat around its minimum, but stock rises steeply with a service target, so that needs longer runs.
    private static readonly Effort ForCost = new(LeastCycles: 30, MostCycles: 600, Work: 1.2e6);
    private static readonly Effort ForService = new(LeastCycles: 80, MostCycles: 1_600, Work: 2.6e6);

    private const double ShareForRoughRun = 1.0 / 8;

    // Later runs are as long as the first, unless they take this many times the work that it was allowed.
    private const double MostWorkOverFirst = 3;

    private readonly TunedFamily family;
    private readonly Subject[] subjects;
    private readonly CancellationToken cancellation;

    /// <param name="family">The policy.</param>
    /// <param name="systems">They share the effort.</param>
    /// <param name="precision">Picks the demand and the length of the runs.</param>
    /// <param name="cancellation">Stops before the next run.</param>
    public ReviewTrials(
        TunedFamily family,
        IReadOnlyList<LostSalesSystem> systems,
        TrialPrecision precision,
        CancellationToken cancellation
    )
    {
        double share = precision.Length / systems.Count;
        this.family = family;
        this.cancellation = cancellation;
        subjects = [.. systems.Select((system, i) => new Subject(new(system, precision.Seed + i), share))];
    }

    /// <summary>Per standard deviation of demand, so that the largest system does not outvote the others.</summary>
    public TradeOff Cost(Factors factors)
    {
        double shortage = 0;
        double rest = 0;
        foreach (Subject subject in subjects)
        {
            TradeOff cost = subject.Run(Member(factors, subject)).Cost;
            double sd = subject.Simulation.Scale.Outlook.TotalSd;
            shortage += cost.Shortage / sd;
            rest += cost.Rest / sd;
        }

        return new(shortage, rest);
    }

    /// <summary>One less the service, by the goal's measure.</summary>
    public double Shortfall(Factors factors) =>
        subjects.Average(subject => subject.Run(Member(factors, subject)).Shortfall);

    /// <summary>The same from short runs.</summary>
    public double RoughShortfall(Factors factors) =>
        subjects.Average(subject => subject.RunBriefly(Member(factors, subject)).Shortfall);

    private Policy Member(Factors factors, Subject subject)
    {
        cancellation.ThrowIfCancellationRequested();
        return family.Member(factors, subject.Simulation.Scale);
    }

    /// <summary>The order cycles that a run counts, and the multiplications that decide between these bounds.</summary>
    private readonly record struct Effort(int LeastCycles, int MostCycles, double Work);

    /// <summary>One system, with its share of the effort and the runs that were made on it.</summary>
    private sealed class Subject(ReviewSimulation simulation, double share)
    {
        private readonly Dictionary<Policy, ReviewTotals> runs = [];
        private RunLimit limit = LimitFor(simulation, share);

        public ReviewSimulation Simulation => simulation;

        public ReviewTotals Run(Policy policy)
        {
            if (runs.TryGetValue(policy, out ReviewTotals run))
                return run;

            // Runs of one length meet the same demand, so that their differences are not chance.
            run = simulation.Run(policy, limit);
            if (runs.Count == 0)
                limit = limit with { MostReviews = run.Reviews, Work = MostWorkOverFirst * limit.Work };
            runs[policy] = run;
            return run;
        }

        public ReviewTotals RunBriefly(Policy policy) =>
            simulation.Run(policy, LimitFor(simulation, ShareForRoughRun * share));

        private static RunLimit LimitFor(ReviewSimulation simulation, double share)
        {
            Effort effort = simulation.System.HasLostSaleCost ? ForCost : ForService;
            double reviews = share * simulation.ReviewsPerOrder;
            return new(
                LeastReviews: (long)Math.Ceiling(effort.LeastCycles * reviews),
                MostReviews: (long)Math.Ceiling(effort.MostCycles * reviews),
                Work: effort.Work * share
            );
        }
    }
}

/// <param name="Length">A multiple of the usual length of a run.</param>
/// <param name="Seed">Picks the demand.</param>
internal readonly record struct TrialPrecision(double Length, int Seed)
{
    public static TrialPrecision Usual { get; } = new(Length: 1, Seed: 1);
}

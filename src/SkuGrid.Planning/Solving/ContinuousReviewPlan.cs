using SkuGrid.Inventory;
using SkuGrid.Inventory.ContinuousReview;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Tunings;
using static SkuGrid.Planning.Refusals.OptionChecks;

namespace SkuGrid.Planning.Solving;

/// <summary>One policy's part of a request with compound Poisson demand, where sales are reordered at once.</summary>
/// <param name="request">The request.</param>
/// <param name="system">The item that it describes.</param>
/// <param name="name">What the request calls base-stock, the one policy.</param>
internal sealed class ContinuousReviewPlan(SolveRequest request, CompoundPoissonSystem system, string name)
{
    private const int SimulatedCustomers = 2_000_000;

    // The curve has a point for 0.6, 0.7, … 1.5 times one more than the level.
    private const int CurvePoints = 10;
    private const double CurveStart = 0.6;
    private const double CurveStep = 0.1;

    /// <summary>Checks the request, and returns the work for each policy named, or else base-stock.</summary>
    public static Func<CancellationToken, Solution>[] Prepare(SolveRequest request, NamedPolicy[] policies, Goal goal)
    {
        List<Func<CancellationToken, Solution>> work = [];
        foreach (NamedPolicy named in policies.DefaultIfEmpty(NamedPolicy.Of(PolicyFamily.BaseStock)))
        {
            CheckPolicy(named);
            RefuseOtherModelsOptions(request);
            CheckRanges(request);
            work.Add(new ContinuousReviewPlan(request, SystemOf(request, goal), named.Name).Solve);
        }

        return [.. work];
    }

    private static void CheckPolicy(NamedPolicy named)
    {
        if (named.ForLostSales != PolicyFamily.BaseStock && named != NamedPolicy.ContinuousReview)
        {
            throw new InputException(
                "--policy",
                $"{SolveDemand.CompoundPoisson} demand is under continuous review, whose one policy is base-stock."
            );
        }
    }

    private static void RefuseOtherModelsOptions(SolveRequest request)
    {
        const string OnlyPlainLostSales =
            "continuous review is solved only for lost sales, with each sale reordered at once, as it is and at no "
            + "fixed cost. Use backtest to see what an ordering rule does.";

        Absent(
            OnlyPlainLostSales,
            ("--backorder-cost", request.BackorderCost),
            ("--order-cost", request.OrderCost > 0),
            ("--review-period", request.ReviewPeriod > 1),
            ("--pack-size", request.PackSize),
            ("--min-order", request.MinOrder),
            ("--max-stock", request.MaxStock)
        );
        SolveItem.RefuseLostSalesOptions(request, OnlyPlainLostSales);
        Absent(
            $"{SolveDemand.CompoundPoisson} demand takes --rate, --size and --size-mean instead.",
            ("--mean", request.Mean),
            ("--sd", request.Sd),
            ("--shift", request.Shift)
        );
    }

    private static void CheckRanges(SolveRequest request)
    {
        const string WholeUnits = "it must be a whole number of units.";

        if (request.Target is { } target && !IsCount(target))
            throw new InputException("--target", WholeUnits);
        if (request.State is not null && !request.State.All(IsCount))
            throw new InputException("--state", WholeUnits);
        if (request.LeadTimeSd < 0 || request.LeadTimeSd > 10 * request.LeadTime)
            throw new InputException("--lead-time-sd", "it must lie from 0 to ten times the lead time.");
    }

    private static bool IsCount(double quantity) => quantity >= 0 && double.IsInteger(quantity);

    private static CompoundPoissonSystem SystemOf(SolveRequest request, Goal goal)
    {
        double rate = Bounded(request.Rate, "--rate");
        OrderSize size = SolveDemand.Size(request);
        Rejection rejection = request.Rejection ?? Rejection.Partial;
        return new CompoundPoissonSystem(rate, size, request.LeadTime, request.HoldingCost, goal, rejection);
    }

    private Solution Solve(CancellationToken cancellation)
    {
        (double level, Performance run) = Checked("--rate", () => GivenOrBestLevel(cancellation));
        if (request.LeadTimeSd is { } leadTimeSd)
            run = EventSimulation.Run(system, level, leadTimeSd, SimulatedCustomers, cancellation);

        double? order = request.State is null ? null : Math.Max(0, level - request.State.Sum());
        CurvePoint[]? curve = request.Curve ? CurvePoint.Of(SweepAround(level)) : null;
        return Solution.Of(name, new PolicyParameters(Level: level), run, order) with { Curve = curve };
    }

    private EvaluatedLevel GivenOrBestLevel(CancellationToken cancellation)
    {
        if (request.Target is { } target)
            return new EvaluatedLevel(target, system.Evaluate(target));

        (int level, Performance run) = system.Best(cancellation);
        return new EvaluatedLevel(level, run);
    }

    private IEnumerable<Performance> SweepAround(double level)
    {
        for (int step = 0; step < CurvePoints; step++)
        {
            double trial = Math.Round((level + 1) * (CurveStart + CurveStep * step));
            yield return Checked("--rate", () => system.Evaluate(trial));
        }
    }

    private sealed record EvaluatedLevel(double Level, Performance Run);
}

using CsCheck;
using SkuGrid.Inventory;
using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Families;
using SkuGrid.Inventory.Simulations;
using SkuGrid.Planning.Tunings;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Inventory;

/// <summary>The judge is the plain simulation, which counts what happens in each period.</summary>
public sealed class ReviewTests
{
    private const int ReviewsJudged = 120_000;

    [Theory]
    [InlineData("fp3|2|LostSaleCost|16|1|1")]
    [InlineData("fp3|0|LostSaleCost|64|0|0|7|0|0|0|0")]
    [InlineData("fp3|8|LostSaleCost|64|-3|1")]
    [InlineData("fp3|11|LostSaleCost|256|0|1|3|0|16|0|0")]
    [InlineData("fp3|3|LostSaleCost|256|1|1|1|16|0|0|0")]
    [InlineData("fp3|3|LostSaleCost|16||-2")]
    [InlineData("pil|4|LostSaleCost|32|2|1|2|0|8|0|0")]
    [InlineData("base-stock|5|LostSaleCost|16|4|2")]
    [InlineData("min-max|2|LostSaleCost|64|1|0|1|8|0|0|0")]
    public void A_tuning_costs_what_its_reviews_say_and_its_neighbours_cost_no_less(string shape)
    {
        var key = TuningKey.Parse("v2|" + shape);
        var family = (TunedFamily)key.Family;
        Simulation[] judges = JudgesOf(key);
        Policy Member(Factors factors, Simulation judge) => family.Member(factors, judge.Scale);
        double Cost(Factors factors) =>
            judges.Sum(judge =>
                judge.Run(Member(factors, judge), Scoring.Realised, Cancellation).Cost / judge.Scale.Outlook.TotalSd
            );

        Tuning tuning = key.Tune(Cancellation);
        var tuned = new Factors(tuning.Safety, tuning.Second);
        double cost = Cost(tuned);
        var byReviews = new ReviewTrials(family, key.Systems(), new(Length: 20, Seed: 50), Cancellation);
        Assert.InRange(byReviews.Cost(tuned).Total / cost, 0.97, 1.03);

        double step = family.SafetyStep(key.System()) / 2;
        Factors[] neighbours =
        [
            tuned with
            {
                Safety = tuned.Safety - step,
            },
            tuned with
            {
                Safety = tuned.Safety + step,
            },
            tuned with
            {
                Second = 0.7 * tuned.Second,
            },
            tuned with
            {
                Second = 1.3 * tuned.Second,
            },
        ];
        Assert.InRange(cost / neighbours.Distinct().Min(Cost), 0, 1.01);
    }

    [Theory]
    [InlineData("fp3|2|FillRate|0.9|13|4|1|0|6|0|0")] // Service jumps by three points just at this target.
    [InlineData("fp3|7|FillRate|0.98|3|3|7|0|13|0|0")]
    [InlineData("fp3|16|FillRate|0.95|-6|2|3|0|0|0|0")]
    [InlineData("fp3|5|FillRate|0.95||-6")]
    [InlineData("pil|3|NonStockout|0.95|10|3|2|0|0|0|0")]
    public void A_tuning_meets_its_service_target_with_little_to_spare(string shape)
    {
        var key = TuningKey.Parse("v2|" + shape);
        Tuning tuning = key.Tune(Cancellation);
        double Service(Simulation judge)
        {
            Policy policy = key.Apply(tuning, judge.System.CostRatio, judge.Scale);
            return judge.System.Goal.ServiceIn(judge.Run(policy, Scoring.Realised, Cancellation));
        }

        Assert.InRange(JudgesOf(key).Average(Service) - key.GoalValue, -0.005, 0.015);
    }

    [Fact]
    public void A_pack_that_costs_more_to_hold_than_its_sales_are_worth_is_not_stocked()
    {
        var key = TuningKey.Parse("v2|fp3|1|LostSaleCost|16|-3|1|1|0|16|0|0");
        var judge = new Simulation(key.System(), periods: 2_000, seed: 1);
        Policy policy = key.Apply(key.Tune(Cancellation), key.GoalValue, judge.Scale);
        Assert.Equal(0, judge.Run(policy, Scoring.Realised, Cancellation).FillRate, precision: 9);
    }

    [Fact]
    public void The_bound_on_a_tail_is_never_below_the_exact_chance()
    {
        Gen<Demand> period = Gen.Select(Gen.Double[0, 6], Gen.Double[0.3, 5], (mean, dispersion) =>
            Demand.Whole(mean, Math.Sqrt(mean * dispersion))
        );
        int useful = 0;
        Gen.Select(period.Array[1, 12], Gen.Int[0, 120])
            .ForAll(500, sample =>
            {
                (Demand[] periods, int stock) = sample;
                ProbabilityTable[] tables = [.. periods.Select(demand => ((WholeDemand)demand).Distribution)];
                double[] one = [1];
                double[] sum = tables.Aggregate(one, (total, table) =>
                    ProbabilityTable.Convolve(total, table.Probabilities)
                );
                double exact = sum.Skip(stock + 1 - (int)tables.Sum(table => table.First)).Sum();

                double bound = TailBound.OfExceeding(
                    stock,
                    periods,
                    periods.Sum(each => each.Mean),
                    periods.Sum(each => each.Variance)
                );
                Assert.InRange(bound, exact * (1 - 1e-9), 1);
                useful += bound < 1e-3 ? 1 : 0;
            });
        Assert.InRange(useful, 100, 500);
    }

    private static Simulation[] JudgesOf(TuningKey key) =>
        [.. key.Systems().Select((system, i) => new Simulation(system, ReviewsJudged, seed: 7 + i))];
}

using CsCheck;
using MathNet.Numerics.Distributions;
using SkuGrid.Inventory;

namespace SkuGrid.Tests.Inventory;

public class ProjectionTests
{
    [Fact]
    public void Whole_number_projection_equals_a_plain_scalar_recursion()
    {
        Gen<int> arrival = Gen.Int[0, 25];
        Gen<double[]> demandWeights = Gen.Double[0.001, 1].Array[1, 45];
        Gen<int> order = Gen.Int[0, 30];
        Gen.Select(arrival, demandWeights).Array[1, 7].Select(order).ForAll(300, AssertEqualsRecursion);

        static void AssertEqualsRecursion(((int Arrival, double[] Weights)[] Periods, int Order) sample)
        {
            int[] supply = [.. sample.Periods.Select(period => period.Arrival)];
            double[][] tables = [.. sample.Periods.Select(period => Normalised(period.Weights))];
            Projection projection = Project([.. supply], [.. tables.Select(Demand.Table)]);
            Expectation expected = ByRecursion(supply, tables, sample.Order);

            Assert.True(projection.IsExact);
            Assert.Equal(expected.Stock, projection.ExpectedStock, 1e-9);
            Assert.Equal(expected.Lost, projection.ExpectedLostSales(sample.Order), 1e-9);
            Assert.Equal(expected.Served, projection.NonStockout(sample.Order), 1e-9);
        }
    }

    [Theory]
    [InlineData(0.3, 0, 90)]
    [InlineData(0.7, 0, 130)]
    [InlineData(1.6, 0, 0)]
    [InlineData(0.4, 45, 120)]
    [InlineData(0.4, 45, 10)]
    public void Counting_phases_agrees_with_sampling(double cv, double shift, double order)
    {
        double[] supply = [260, 20, 0, 170, 0];
        Demand[] demand = Repeated(Demand.MixedErlang(100, 100 * cv, shift), 5);
        Projection projection = Project(supply, demand);
        (double stock, double lost, double served) = Sampled(supply, demand, order);

        Assert.True(projection.IsExact);
        Assert.Equal(stock, projection.ExpectedStock, 0.6);
        Assert.Equal(lost, projection.ExpectedLostSales(order), 0.6);
        Assert.Equal(served, projection.NonStockout(order), 0.003);
    }

    [Fact]
    public void An_arrival_below_the_shift_draws_on_earlier_stock()
    {
        // Net of the shift of 50, 170 units meet three exponential demands, and 60 more the fourth. In phases, the
        // fourth is short when none of the first lot is left and the second lot has none.
        double expected = 1 - Poisson.CDF(170 / 50.0, 3) * Poisson.PMF(60 / 50.0, 0);
        Projection projection = Project([300, 0, 20, 0], Repeated(Demand.ShiftedExponential(100, 50), 4));
        Assert.Equal(expected, projection.NonStockout(110), 1e-12);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_two_moment_recursion_follows_a_different_demand_in_each_period(bool whole)
    {
        double[] means = [90_000, 140_000, 60_000, 100_000, 180_000];
        double[] supply = [130_000, 110_000, 70_000, 90_000, 0];
        Demand WithMean(double mean) => whole ? Demand.NegativeBinomial(mean, mean / 5) : Demand.Gamma(mean, mean / 2);
        Demand[] demand = [.. means.Select(WithMean)];
        Projection projection = Project(supply, demand);
        double order = projection.OrderForNonStockout(0.9);
        (double stock, double lost, double served) = Sampled(supply, demand, order);

        Assert.False(projection.IsExact);
        Assert.Equal(0.9, served, 0.005);
        Assert.Equal(1, projection.ExpectedStock / stock, 0.04);
        Assert.Equal(1, projection.ExpectedLostSales(order) / lost, 0.1);
    }

    [Fact]
    public void The_fp3_order_is_the_smallest_that_meets_the_target()
    {
        Gen<double> logMean = Gen.Double[-3, 12];
        Gen<double> logSpread = Gen.Double[0, 4];
        Gen<int> leadTime = Seeded.OneOf(0, 1, 3, 20, 365);
        Gen<double> target = Gen.Double[0.05, 0.9999];
        Gen<double> cover = Gen.Double[0, 2];
        Gen<int> kind = Gen.Int[0, 3];
        Gen.Select(logMean, logSpread, leadTime, target, cover, kind).ForAll(500, AssertSmallestOrder);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(64)]
    public void The_work_of_an_order_is_bounded_whatever_the_volume(int leadTime)
    {
        double Work(double mean)
        {
            Demand demand = Demand.Whole(mean, Math.Sqrt(3 * mean));
            return Project(new double[leadTime + 1], Repeated(demand, leadTime + 1)).Work;
        }

        Assert.All(new[] { 1e3, 1e4, 1e5, 1e8 }, mean => Assert.True(Work(mean) <= 2 * Work(100)));
    }

    [Fact]
    public void Projecting_and_ordering_allocate_nothing()
    {
        foreach (Demand each in new[] { Demand.Geometric(5), Demand.MixedErlang(5, 2), Demand.Hyperexponential(5, 8) })
        {
            var projection = new Projection();
            var policy = new Fp3Policy(0.9);
            double[] supply = [9, 4, 6, 0];
            Demand[] demand = Repeated(each, supply.Length);
            void OrderOften()
            {
                for (int i = 0; i < 100; i++)
                {
                    projection.Project(supply, demand);
                    projection.ExpectedLostSales(policy.Order(projection));
                }
            }

            // The first orders may still grow the buffers.
            OrderOften();
            long before = GC.GetAllocatedBytesForCurrentThread();
            OrderOften();
            Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        }
    }

    private static Projection Project(double[] supply, Demand[] demand)
    {
        var projection = new Projection();
        projection.Project(supply, demand);
        return projection;
    }

    private static Demand[] Repeated(Demand demand, int periods) => [.. Enumerable.Repeat(demand, periods)];

    private static double[] Normalised(double[] weights)
    {
        double total = weights.Sum();
        return [.. weights.Select(weight => weight / total)];
    }

    private static void AssertSmallestOrder((double, double, int, double, double, int) sample)
    {
        (double logMean, double logSpread, int leadTime, double target, double cover, int kind) = sample;
        double mean = Math.Exp(logMean);
        double cv = 0.1 + logSpread / 2;
        Demand demand = kind switch
        {
            0 => Demand.MixedErlang(mean, cv * mean),
            1 => Demand.Gamma(mean, cv * mean),
            2 => Demand.ShiftedExponential(mean, cv * mean / 2.2),
            _ => Demand.Whole(mean, Math.Sqrt(mean * Math.Exp(logSpread))),
        };
        double arrival = demand.IsWhole ? Math.Round(cover * mean) : cover * mean;
        double unit = demand.IsWhole ? 1 : 1e-4 * mean;
        Projection projection = Project([.. Enumerable.Repeat(arrival, leadTime), 0], Repeated(demand, leadTime + 1));

        double order = projection.OrderForNonStockout(target);
        Assert.True(double.IsFinite(order) && order >= 0);
        Assert.True(!demand.IsWhole || double.IsInteger(order));
        Assert.True(projection.NonStockout(demand.IsWhole ? order : order + unit) >= target - 1e-9);
        Assert.True(order < unit || projection.NonStockout(order - unit) < target);
    }

    /// <summary>Carries the chance of every stock level from period to period.</summary>
    private static Expectation ByRecursion(int[] supply, double[][] demandTables, int order)
    {
        Dictionary<int, double> stock = new() { [0] = 1 };
        Expectation latest = null;
        for (int t = 0; t < supply.Length; t++)
        {
            int arrival = supply[t] + (t == supply.Length - 1 ? order : 0);
            double lost = 0;
            double served = 0;
            Dictionary<int, double> next = [];
            foreach ((int level, double chanceOfLevel) in stock)
            {
                for (int demand = 0; demand < demandTables[t].Length; demand++)
                {
                    double chance = chanceOfLevel * demandTables[t][demand];
                    int net = level + arrival - demand;
                    int left = Math.Max(0, net);
                    next[left] = next.GetValueOrDefault(left) + chance;
                    lost += chance * Math.Max(0, -net);
                    served += net >= 0 ? chance : 0;
                }
            }

            latest = new(stock.Sum(level => level.Key * level.Value) + supply[t], lost, served);
            stock = next;
        }

        return latest;
    }

    private static Expectation Sampled(double[] supply, Demand[] demand, double order)
    {
        const int Paths = 400_000;
        var random = new Random(1);
        double stocks = 0;
        double lost = 0;
        double served = 0;
        for (int path = 0; path < Paths; path++)
        {
            double stock = supply[0];
            for (int t = 1; t < supply.Length; t++)
                stock = Math.Max(0, stock - demand[t - 1].Sample(random)) + supply[t];
            double shortage = demand[^1].Sample(random) - stock - order;
            stocks += stock;
            lost += Math.Max(0, shortage);
            served += shortage <= 0 ? 1 : 0;
        }

        return new(stocks / Paths, lost / Paths, served / Paths);
    }

    /// <summary>Of the last period: stock without the order, lost sales, and the chance that none are lost.</summary>
    private sealed record Expectation(double Stock, double Lost, double Served);
}

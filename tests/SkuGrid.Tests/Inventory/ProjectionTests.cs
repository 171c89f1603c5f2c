using CsCheck;
using MathNet.Numerics.Distributions;
using SkuGrid.Inventory;

namespace SkuGrid.Tests.Inventory;

public class ProjectionTests
{
    [Fact]
    public void Whole_number_projection_equals_a_plain_scalar_recursion() =>
        Gen.Select(Gen.Int[0, 25], Gen.Double[0.001, 1].Array[1, 45]).Array[1, 7].Select(Gen.Int[0, 30]).ForAll(300,
            sample =>
            {
                var (periods, order) = sample;
                double[][] tables = [.. periods.Select(period => period.Item2.Select(weight => weight / period.Item2.Sum()).ToArray())];
                Projection projection = Project([.. periods.Select(period => (double)period.Item1)], [.. tables.Select(Demand.Table)]);

                Dictionary<int, double> stock = new() { [0] = 1 };
                double expectedStock = 0, lost = 0, served = 0;
                for (int t = 0; t < periods.Length; t++)
                {
                    Dictionary<int, double> next = [];
                    (expectedStock, lost, served) = (stock.Sum(each => each.Key * each.Value) + periods[t].Item1, 0, 0);
                    foreach ((int level, double chance) in stock)
                    {
                        for (int demand = 0; demand < tables[t].Length; demand++)
                        {
                            int net = level + periods[t].Item1 + (t == periods.Length - 1 ? order : 0) - demand;
                            next[Math.Max(0, net)] = next.GetValueOrDefault(Math.Max(0, net)) + chance * tables[t][demand];
                            (lost, served) = (lost + chance * tables[t][demand] * Math.Max(0, -net), served + (net >= 0 ? chance * tables[t][demand] : 0));
                        }
                    }

                    stock = next;
                }

                Assert.True(projection.IsExact);
                Assert.Equal(expectedStock, projection.ExpectedStock, 1e-9);
                Assert.Equal(lost, projection.ExpectedLostSales(order), 1e-9);
                Assert.Equal(served, projection.NonStockout(order), 1e-9);
            });

    [Theory]
    [InlineData(0.3, 0, 90)]
    [InlineData(0.7, 0, 130)]
    [InlineData(1.6, 0, 0)]
    [InlineData(0.4, 45, 120)]
    [InlineData(0.4, 45, 10)]
    public void Counting_phases_agrees_with_sampling(double cv, double shift, double order)
    {
        double[] supply = [260, 20, 0, 170, 0];
        Demand[] demand = [.. Enumerable.Repeat(Demand.MixedErlang(100, 100 * cv, shift), 5)];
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
        Projection projection = Project([300, 0, 20, 0], [.. Enumerable.Repeat(Demand.ShiftedExponential(100, 50), 4)]);
        Assert.Equal(expected, projection.NonStockout(110), 1e-12);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_two_moment_recursion_follows_a_different_demand_in_each_period(bool whole)
    {
        double[] means = [90_000, 140_000, 60_000, 100_000, 180_000], supply = [130_000, 110_000, 70_000, 90_000, 0];
        Demand[] demand = [.. means.Select(mean => whole ? Demand.NegativeBinomial(mean, mean / 5) : Demand.Gamma(mean, mean / 2))];
        Projection projection = Project(supply, demand);
        double order = projection.OrderForNonStockout(0.9);
        (double stock, double lost, double served) = Sampled(supply, demand, order);

        Assert.False(projection.IsExact);
        Assert.Equal(0.9, served, 0.005);
        Assert.Equal(1, projection.ExpectedStock / stock, 0.04);
        Assert.Equal(1, projection.ExpectedLostSales(order) / lost, 0.1);
    }

    [Fact]
    public void The_fp3_order_is_the_smallest_that_meets_the_target() => Gen.Select(Gen.Double[-3, 12], Gen.Double[0, 4], Gen.Int[0, 4].Select(i => new[] { 0, 1, 3, 20, 365 }[i]), Gen.Double[0.05, 0.9999], Gen.Double[0, 2], Gen.Int[0, 3]).ForAll(500,
        sample =>
        {
            var (logMean, logSpread, leadTime, target, cover, kind) = sample;
            double mean = Math.Exp(logMean), cv = 0.1 + logSpread / 2;
            Demand demand = kind switch { 0 => Demand.MixedErlang(mean, cv * mean), 1 => Demand.Gamma(mean, cv * mean), 2 => Demand.ShiftedExponential(mean, cv * mean / 2.2), _ => Demand.Whole(mean, Math.Sqrt(mean * Math.Exp(logSpread))) };
            double arrival = demand.IsWhole ? Math.Round(cover * mean) : cover * mean, unit = demand.IsWhole ? 1 : 1e-4 * mean;
            Projection projection = Project([.. Enumerable.Repeat(arrival, leadTime), 0], [.. Enumerable.Repeat(demand, leadTime + 1)]);

            double order = projection.OrderForNonStockout(target);
            Assert.True(double.IsFinite(order) && order >= 0 && (!demand.IsWhole || double.IsInteger(order)));
            Assert.True(projection.NonStockout(demand.IsWhole ? order : order + unit) >= target - 1e-9);
            Assert.True(order < unit || projection.NonStockout(order - unit) < target);
        });

    [Theory]
    [InlineData(2)]
    [InlineData(64)]
    public void The_work_of_an_order_is_bounded_whatever_the_volume(int leadTime)
    {
        double Work(double mean) => Project(new double[leadTime + 1], [.. Enumerable.Repeat(Demand.Whole(mean, Math.Sqrt(3 * mean)), leadTime + 1)]).Work;
        Assert.All(new[] { 1e3, 1e4, 1e5, 1e8 }, mean => Assert.True(Work(mean) <= 2 * Work(100)));
    }

    [Fact]
    public void Projecting_and_ordering_allocate_nothing()
    {
        foreach (Demand each in new[] { Demand.Geometric(5), Demand.MixedErlang(5, 2), Demand.Hyperexponential(5, 8) })
        {
            (var projection, double[] supply, Demand[] demand, var policy) = (new Projection(), new double[] { 9, 4, 6, 0 }, new[] { each, each, each, each }, new Fp3Policy(0.9));
            long before = 0;
            for (int i = 0; i < 200; i++)
            {
                before = i == 100 ? GC.GetAllocatedBytesForCurrentThread() : before;
                projection.Project(supply, demand);
                projection.ExpectedLostSales(policy.Order(projection));
            }

            Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        }
    }

    private static Projection Project(double[] supply, Demand[] demand)
    {
        var projection = new Projection();
        projection.Project(supply, demand);
        return projection;
    }

    private static (double Stock, double Lost, double Served) Sampled(double[] supply, Demand[] demand, double order)
    {
        const int Paths = 400_000;
        var random = new Random(1);
        double stocks = 0, lost = 0, served = 0;
        for (int path = 0; path < Paths; path++)
        {
            double stock = supply[0];
            for (int t = 1; t < supply.Length; t++)
                stock = Math.Max(0, stock - demand[t - 1].Sample(random)) + supply[t];
            double shortage = demand[^1].Sample(random) - stock - order;
            (stocks, lost, served) = (stocks + stock, lost + Math.Max(0, shortage), served + (shortage <= 0 ? 1 : 0));
        }

        return (stocks / Paths, lost / Paths, served / Paths);
    }
}

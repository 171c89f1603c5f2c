using CsCheck;
using SkuGrid.Inventory;
using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Joint;
using SkuGrid.Planning.Backtests;
using SkuGrid.Tables;

namespace SkuGrid.Tests.Purchasing;

/// <summary>What every supplier's order must keep to, and how near to the optimum ticks come.</summary>
public sealed class SettlingTests(ITestOutputHelper output) : IDisposable
{
    private const int Year = 365;

    private static readonly Gen<JointLine> AnyLine = Gen.Select(
        Seeded.OneOf(0.01, 0.3, 2, 15, 4000),
        Gen.Double[0, 12],
        Seeded.OneOf(0, 1, 6, 48),
        Seeded.OneOf(0, 0.4, 3, 90),
        Seeded.OneOf(0.1, 1, 7),
        Seeded.OneOf<Shortage>(
            new(ShortageKind.Lost, 2),
            new(ShortageKind.Waiting, 0.3),
            new(ShortageKind.ShareOfDemand, 0.02),
            new(ShortageKind.ShareOfPeriods, 0.1)
        ),
        Gen.Bool,
        Seeded.OneOf(0, 0, 3),
        LineOf
    );

    private static readonly Gen<SupplierTerms> AnyTerms = Gen.Select(
        Seeded.OneOf(0, 5, 200),
        Seeded.OneOf(0, 50, 3000),
        Seeded.OneOf(0, 800),
        Seeded.OneOf(0, 0, 60, 5000),
        Seeded.OneOf(0, 2),
        (delivery, minimum, free, truck, trucks) => new SupplierTerms(delivery, minimum, free, truck, trucks)
    );

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void Every_order_keeps_to_its_terms_its_packs_its_shelves_and_the_budget()
    {
        int placed = 0;
        Gen.Select(Gen.Select(AnyLine.Array[1, 12], AnyTerms).Array[1, 3], Seeded.OneOf(0, 100, 5000, 1e12))
            .ForAll(400, given =>
            {
                ((JointLine[] Lines, SupplierTerms Terms)[] suppliers, double budget) = given;
                JointOrder[] orders =
                [
                    .. suppliers.Select(each => JointOrder.Of(each.Lines, each.Terms, fixedLoad: null, Year)),
                ];
                JointDecision[] decisions = Budget.Fit(orders, [.. orders.Select(order => order.Decide())], budget);

                double spent = 0;
                foreach (((JointLine[] lines, SupplierTerms terms), JointDecision decision) in suppliers.Zip(decisions))
                {
                    double[] quantities = [.. lines.Select((_, line) => decision.QuantityOf(line))];
                    double value = lines.Zip(quantities, (line, quantity) => quantity * line.Unit.Value).Sum();
                    double size = lines.Zip(quantities, (line, quantity) => quantity * line.Unit.Size).Sum();
                    Assert.True(size == 0 || (terms.MeetsMinimum(value + 1e-6) && terms.Fits(size - 1e-6)));
                    Assert.All(lines.Zip(quantities), each => AssertAllowed(each.First, each.Second));
                    placed += size > 0 ? 1 : 0;
                    spent += value;
                }

                Assert.InRange(spent, 0, budget + 1e-4);
            });
        Assert.InRange(placed, 200, 1200);
    }

    [Fact]
    public void Ticks_that_learn_from_a_year_of_sales_come_within_four_percent_of_the_optima()
    {
        int shops = TestSettings.LongRounds ? 40 : 12;
        List<double> gaps = [];
        foreach (Row row in Row.Of("joint-orders"))
        {
            double cost = Enumerable.Range(0, shops).Average(seed => CostOfSecondYear(row, seed));
            gaps.Add(Figure.PercentAbove(cost, row["optimal"]));
            output.WriteLine($"{row.Text("case")}: {gaps[^1]:F2}%");
        }

        output.WriteLine($"mean: {gaps.Average():F2}%");
        Assert.InRange(gaps.Average(), 0, 4);
    }

    [Theory]
    [InlineData(300, 130)]
    [InlineData(300, 200)]
    [InlineData(100, 40)]
    [InlineData(900, 400)]
    public void Many_items_go_in_full_trucks_as_often_as_one_can_be_filled(double deliveryCost, double truckSize)
    {
        var supplier = new LargeSupplier(
            count: 50,
            new SupplierTerms { DeliveryCost = deliveryCost, TruckSize = truckSize },
            lineCost: 0,
            periods: 600
        );
        int cycle = (int)Math.Ceiling(truckSize / supplier.UnitsEachPeriod);

        double ofFullTrucks = deliveryCost / truckSize * supplier.UnitsEachPeriod;
        Assert.InRange(supplier.OfSkuGrid(), ofFullTrucks, 1.04 * (ofFullTrucks + supplier.OfStock(cycle)));
    }

    private static void AssertAllowed(JointLine line, double quantity)
    {
        Assert.InRange(quantity, 0, Math.Max(line.Most, line.Proposed) + 1e-6);
        Assert.True(line.Rules.Allows(quantity));
        Assert.True(!line.Whole || double.IsInteger(quantity));
    }

    private static JointLine LineOf(
        double mean,
        double periodsOfStock,
        int pack,
        double value,
        double size,
        Shortage shortage,
        bool whole,
        int lineCost
    )
    {
        var each = new Moments(mean, mean + 0.1 * mean * mean);
        double position = Math.Floor(mean * periodsOfStock);
        var rules = new OrderRules { PackSize = pack };
        return new()
        {
            Proposed = rules.Round(Math.Max(0, Math.Ceiling(4 * mean - position))),
            Position = position,
            SoldUntilArrival = (2 * each).CappedAt(position),
            LeadTime = 2,
            Demand = new([each]),
            Covers = [1, 2, 3],
            Whole = whole,
            HoldingCost = 0.01,
            Shortage = shortage,
            LineCost = lineCost,
            Rules = rules,
            Most = 100 * mean,
            Unit = new(value, size),
        };
    }

    private double CostOfSecondYear(Row row, int seed)
    {
        const int WarmUp = 20;
        (SteadyItem[] items, SupplierTerms terms) = JointTables.CaseOf(row);
        var random = new Random(seed);
        string SalesOf(SteadyItem item, int index) =>
            Workspace.Sales(
                $"S{index}",
                "2021-01-01",
                [.. Enumerable.Range(0, 2 * Year + WarmUp).Select(_ => item.Demand.Sample(random))]
            );

        string folder = work.Folder(
            Workspace.SalesFile(string.Concat(items.Select(SalesOf))),
            (
                "items.csv",
                "sku,supplier,lead_time,unit_cost,holding_cost,lost_sale_cost,order_cost\n"
                    + string.Concat(
                        items.Select((item, index) => $"S{index},Mill,1,1,1,{item.Penalty},{item.LineCost}\n")
                    )
            ),
            Wholesale.Suppliers(
                "delivery_cost,min_value,truck_size,max_trucks",
                $"{terms.DeliveryCost},{terms.MinValue},{terms.TruckSize},{terms.MaxTrucks}"
            )
        );
        var history = SalesHistory.Of(Workspace.Read(folder), periodKind: null);
        var backtest = new Backtest(history, new(2022, 1, 1), WarmUp, ownShelf: false);
        return backtest.Run(Contender.OwnPolicies, keepOrders: false, () => { }, Workspace.Cancellation).Cost / Year;
    }
}

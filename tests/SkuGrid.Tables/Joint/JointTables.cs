using SkuGrid.Inventory.Joint;

namespace SkuGrid.Tables;

/// <summary>A supplier's order as a whole, where demand is known.</summary>
internal static class JointTables
{
    private static readonly Rule NearOptimal = new("at most 1% above", Below: 0.001, Above: 1, Relative: true);
    private static readonly Rule Cheaper = new("cheaper", Below: Rule.Unlimited, Above: 0, Relative: true);
    private static readonly Rule NotBelow = new("not below", Below: 0, Above: Rule.Unlimited, Relative: true);

    private static readonly int[] Sizes = [50, 500];

    // The delivery cost for each of the supplier's items, and the cost of a line.
    private static readonly (double Delivery, double Line)[] Costs = [(10, 5), (2, 0), (10, 0), (40, 10)];

    public static (SteadyItem[] Items, SupplierTerms Terms) CaseOf(Row row)
    {
        IEnumerable<SteadyItem> items = row.Numbers("poisson_means")
            .Zip(row.Numbers("penalty"), row.Numbers("line_cost"))
            .Select(item => new SteadyItem(
                Mean: item.First,
                HoldingCost: 1,
                Penalty: item.Second,
                LineCost: item.Third
            ));
        var terms = new SupplierTerms(
            row["delivery_cost"],
            row["minimum_value"],
            FreeOver: 0,
            row["truck_units"],
            (int)row["max_trucks"]
        );
        return ([.. items], terms);
    }

    public static IEnumerable<Figure> TwoItems(Row row)
    {
        (SteadyItem[] items, SupplierTerms terms) = CaseOf(row);
        double cost = TwoItemChain.Cost(items, terms, stocks => SteadyItem.Settle(items, stocks, terms));
        yield return new Figure(row.Text("case"), "cost against optimal", row["optimal"], cost, NearOptimal);
    }

    public static IEnumerable<TableCase> LargeSuppliers() =>
        Sizes.SelectMany(_ => Costs, (size, costs) => (TableCase)(() => Compare(size, costs.Delivery, costs.Line)));

    private static IEnumerable<Figure> Compare(int size, double deliveryCost, double lineCost)
    {
        // A whole number of every cycle that is likely, so that the fixed one is not favoured by where the run ends.
        const int Periods = 1680;
        var supplier = new LargeSupplier(size, new() { DeliveryCost = size * deliveryCost }, lineCost, Periods);
        double ours = supplier.OfSkuGrid();
        (int cycle, double fixedCycle) = supplier.OfFixedCycle();

        string name = $"{size} items, delivery {size * deliveryCost}, line {lineCost}, cycle {cycle}";
        yield return new Figure(name, "against fixed cycle", fixedCycle, ours, Cheaper);
        yield return new Figure(name, "against can-order", supplier.OfCanOrder(cycle), ours, Cheaper);
        yield return new Figure(name, "against lower bound", supplier.LowerBound(), ours, NotBelow);
    }
}

namespace SkuGrid.Inventory.Joint;

/// <summary>How often it pays to order from a supplier, if demand stays as it is forecast.</summary>
/// <param name="Periods">From one order to the next.</param>
/// <param name="Load">What such an order holds.</param>
/// <param name="DeliveryCost">What its delivery costs.</param>
/// <param name="AsIfCost">
/// The fixed cost that would lead to this cycle by itself. It is more than the delivery's where a minimum makes the cycle
/// longer, and less where the truck makes it shorter.
/// </param>
/// <param name="IsEveryChance">Whether it clearly pays to order whenever that can be done.</param>
internal sealed record OrderCycle(int Periods, Load Load, double DeliveryCost, double AsIfCost, bool IsEveryChance);

/// <summary>Finds the cycle with the least cost for each period, among those that the supplier's terms allow.</summary>
internal sealed class CycleSearch
{
    // A large supplier is judged by so many of its largest SKUs, and as many of the rest.
    private const int SampleSize = 60;

    // Cycles that are tried differ by at least this factor.
    private const double Spacing = 1.12;

    // An order that comes this near to a value is made up to it.
    private const double NearEnough = 0.97;

    private readonly JointLine[] lines;
    private readonly SupplierTerms terms;
    private readonly (JointLine Line, double Weight)[] sample;
    private readonly int[] cycles;
    private readonly Dictionary<int, double> lineRates = [];

    /// <param name="lines">At least one.</param>
    /// <param name="terms">The supplier's.</param>
    /// <param name="longest">The longest cycle to consider.</param>
    public CycleSearch(JointLine[] lines, SupplierTerms terms, int longest)
    {
        this.lines = lines;
        this.terms = terms;
        JointLine[] largestFirst = [.. lines.OrderByDescending(HeldEachPeriod)];
        sample = SampleOf(largestFirst);
        cycles = [.. Candidates(largestFirst[0], longest)];
    }

    /// <summary>What it costs to hold one period's demand for a period.</summary>
    public static double HeldEachPeriod(JointLine line) =>
        line.HoldingCost * line.Demand.Average(from: 0, until: line.Demand.Periods.Count).Mean;

    public OrderCycle Best()
    {
        int shortest = First(index => Reaches(index, terms.MinValue));
        int longest = Math.Max(0, First(index => !terms.Fits(LoadOf(index).Size), otherwise: cycles.Length) - 1);
        shortest = Math.Min(shortest, longest);

        double heldEachPeriod = lines.Sum(HeldEachPeriod);
        double economic = heldEachPeriod > 0 ? Math.Sqrt(2 * terms.DeliveryCost / heldEachPeriod) : 0;
        int best = Descend(First(index => cycles[index] >= economic), shortest, longest);
        if (terms.FreeOver > 0)
        {
            int free = Math.Clamp(First(index => Reaches(index, terms.FreeOver)), shortest, longest);
            best = Rate(free) < Rate(best) ? free : best;
        }

        return Describe(best);
    }

    private static (JointLine Line, double Weight)[] SampleOf(JointLine[] largestFirst)
    {
        int rest = Math.Max(0, largestFirst.Length - SampleSize);
        int drawn = Math.Min(rest, SampleSize);
        IEnumerable<(JointLine, double)> ofRest = Enumerable
            .Range(0, drawn)
            .Select(draw => (largestFirst[SampleSize + (int)((draw + 0.5) * rest / drawn)], (double)rest / drawn));
        return [.. largestFirst.Take(SampleSize).Select(line => (line, 1.0)), .. ofRest];
    }

    private static IEnumerable<int> Candidates(JointLine leader, int longest)
    {
        int cycle = leader.Covers[0];
        do
        {
            yield return cycle;
            cycle = leader.CoverOf(Math.Max(cycle + 1, (int)(cycle * Spacing)));
        } while (cycle <= longest);
    }

    private OrderCycle Describe(int best)
    {
        const double Clearly = 0.25;
        double cost = DeliveryCost(best);
        double least = best == 0 ? 0 : CostOfIndifference(best - 1, best);
        double most = best == cycles.Length - 1 ? double.PositiveInfinity : CostOfIndifference(best, best + 1);
        double asIf = Math.Max(least, Math.Min(cost, most));
        return new(cycles[best], LoadOf(best), cost, asIf, IsEveryChance: best == 0 && cost <= Clearly * most);
    }

    /// <summary>The fixed cost at which two cycles would cost the same.</summary>
    private double CostOfIndifference(int shorter, int longer) =>
        Math.Max(0, LineRate(longer) - LineRate(shorter)) / (1.0 / cycles[shorter] - 1.0 / cycles[longer]);

    private int Descend(int start, int shortest, int longest)
    {
        int best = Math.Clamp(start, shortest, longest);
        while (best > shortest && Rate(best - 1) <= Rate(best))
            best--;
        while (best < longest && Rate(best + 1) < Rate(best))
            best++;
        return best;
    }

    private int First(Predicate<int> holds, int? otherwise = null) =>
        Enumerable.Range(0, cycles.Length).FirstOrDefault(index => holds(index), otherwise ?? cycles.Length - 1);

    private bool Reaches(int index, double value) => LoadOf(index).Value >= NearEnough * value;

    private double Rate(int index) => LineRate(index) + DeliveryCost(index) / cycles[index];

    // Over many orders, the trucks beyond the first can be made to go full.
    private double DeliveryCost(int index)
    {
        if (terms.FreeOver > 0 && Reaches(index, terms.FreeOver))
            return 0;
        double trucks = terms.TruckSize > 0 ? Math.Max(1, LoadOf(index).Size / terms.TruckSize) : 1;
        return terms.DeliveryCost * trucks;
    }

    private Load LoadOf(int index)
    {
        Load load = default;
        foreach (JointLine line in lines)
            load += line.Demand.Total(line.WhileFresh(cycles[index])).Mean * line.Unit;
        return load;
    }

    private double LineRate(int index)
    {
        int cycle = cycles[index];
        double RateOf(JointLine line) => new LineCosts(line, line.CoverOf(cycle), cycle, shareOfDelivery: 0).Rate;
        if (!lineRates.TryGetValue(cycle, out double rate))
            lineRates[cycle] = rate = sample.Sum(each => each.Weight * RateOf(each.Line));
        return rate;
    }
}

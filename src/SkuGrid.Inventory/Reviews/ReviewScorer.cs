using SkuGrid.Inventory.Simulations;

namespace SkuGrid.Inventory.Reviews;

/// <summary>An order, and what is expected to come of it. None of that depends on later orders.</summary>
/// <param name="Order">The units ordered.</param>
/// <param name="Lost">The units lost from its arrival until the next order can arrive.</param>
/// <param name="ShortPeriods">The periods with a shortage in that time; counted only under such a target.</param>
/// <param name="Held">The unit-periods for which the units ordered are held.</param>
internal readonly record struct ReviewScore(double Order, double Lost, double ShortPeriods, double Held);

/// <summary>Lets a policy order in a state, under the item's rules, and scores the order by its projection.</summary>
internal sealed class ReviewScorer
{
    // A chance is dropped if it is this small beside that of a stock-out, as the goal implies it, and that of a sale.
    private const double NegligibleShareOfStockouts = 1e-3;
    private const double NegligibleShareOfSales = 2e-5;

    private readonly LostSalesSystem system;
    private readonly Demand[] stretches;
    private readonly GridMethod method;
    private readonly Projection projection;
    private readonly StockFunction holding;
    private readonly StockFunction? shortPeriods;

    public ReviewScorer(LostSalesSystem system, ReviewHorizon horizon)
    {
        double negligible = NegligibleChance(system);
        this.system = system;
        stretches = horizon.Stretches;
        method = new(horizon, negligible);
        projection = new(method, stretches);
        holding = method.Tabulated(new HoldingCurve(system.Demand, negligible).At);
        if (system.Goal.Kind == GoalKind.NonStockout)
            shortPeriods = method.Tabulated(ShortPeriodsByStock(system));
    }

    public Scale Scale => new(projection.Outlook, projection.IsWhole, system.Eoq);

    /// <summary>Roughly the multiplications of the projections so far.</summary>
    public long Work => method.Work;

    /// <param name="policy">Places the order.</param>
    /// <param name="supply">The stock, and what is due at the start of each later stretch of the horizon.</param>
    public ReviewScore Score(Policy policy, ReadOnlySpan<double> supply)
    {
        projection.Project(supply, stretches);
        double order = system.Order(policy, projection);

        // This comes first, since a policy that looks only at the position has not made it project yet.
        double lost = projection.ExpectedLostSales(order);
        double shortFor = shortPeriods is null ? 0 : method.Expect(shortPeriods, order);
        double held = order > 0 ? method.Expect(holding, order) - method.Expect(holding, 0) : 0;
        return new(order, lost, shortFor, held);
    }

    public static double NegligibleChance(LostSalesSystem system)
    {
        double chanceOfSale = system.Demand.Beyond(0).Probability;
        return Math.Min(NegligibleShareOfSales * chanceOfSale, NegligibleShareOfStockouts / (system.CostRatio + 1));
    }

    // A period is short if demand since the delivery exceeds the stock, unless it did before and nobody came since.
    private static Func<double, double> ShortPeriodsByStock(LostSalesSystem system)
    {
        Demand[] sinceDelivery = [.. Enumerable.Range(1, system.ReviewPeriod).Select(system.Demand.Sum)];
        double chanceOfDemand = system.Demand.Beyond(0).Probability;
        return stock =>
        {
            double periods = 0;
            double emptyBefore = 0;
            foreach (Demand demand in sinceDelivery)
            {
                double emptyAfter = demand.Beyond(stock).Probability;
                periods += emptyAfter - emptyBefore * (1 - chanceOfDemand);
                emptyBefore = emptyAfter;
            }

            return periods;
        };
    }
}

using SkuGrid.Inventory;
using SkuGrid.Inventory.Families;
using SkuGrid.Inventory.Ordering;
using SkuGrid.Planning.Forecasting;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;
using SkuGrid.Planning.Tunings;

namespace SkuGrid.Planning.Proposing;

/// <summary>Orders for a SKU whose unmet demand is lost: the chosen policy faces the real forecast.</summary>
/// <param name="input">The SKU's stock and forecast.</param>
/// <param name="choice">The policy.</param>
/// <param name="tuning">The tuning for its key, if it has one.</param>
internal sealed class LostSalesOrdering(ProposeInput input, PolicyChoice choice, Tuning? tuning) : IOrdering
{
    // Demand below a unit in so many periods is taken to have ended.
    private const double LongestWaitForSale = 1_000;

    private const double GreatestSlowPackFactor = 1.5;

    // Keeps a sum that should be whole from being rounded down a unit.
    private const double Slack = 1e-9;

    // A projection holds large buffers, and a thread makes one decision at a time.
    [ThreadStatic]
    private static Projection? sharedProjection;

    private readonly EndOfLife? endOfLife = input.Forecast.Forecaster.HasRetailerForecasts ? new(input) : null;

    private Item Item => input.Now.Item;

    // A SKU that orders nothing only shows its stock.
    private bool MindsDelays => choice.Key is not null || choice.Settled is not null;

    public Decision Decide(double[] supply, int cover, OrderRules rules)
    {
        Demand[] demand = WithCoverAsOnePeriod(leadTime: supply.Length - 1, cover);
        bool whole = Array.TrueForAll(demand, period => period.IsWhole);
        double[] sellable = whole ? Array.ConvertAll(supply, units => Math.Floor(units + Slack)) : supply;
        DelayedProjection? delayed = MindsDelays ? DelayedProjectionOf(sellable, demand, cover) : null;
        Projection projection = delayed?.Projection ?? Project(sellable, demand);

        // The same risk of a stock-out loses more where the spread is wider.
        double shortageFactor = input.ShortageFactor;
        if (Item.GoalKind != GoalKind.LostSaleCost)
            shortageFactor *= delayed?.SpreadIfCertain ?? 1;
        (Policy? policy, double leaning) = PolicyFor(projection, cover, shortageFactor);

        AllowedOrder order = policy is null ? default : Order(policy, projection, cover, rules);
        if (input.WantsOnlyQuantity)
            return Decision.Nothing with { Order = order, Leaning = leaning };

        double target = policy is null ? 0 : TargetOf(policy);
        double risk = delayed?.StockoutChance(order.Quantity) ?? 1 - projection.NonStockout(order.Quantity);
        return new(order, target, projection.ExpectedStock, risk) { Leaning = leaning };
    }

    private static double TargetOf(Policy policy)
    {
        var parameters = PolicyParameters.Of(policy);
        return parameters.Target ?? parameters.Level ?? parameters.Quantity ?? 0;
    }

    private static Projection Project(double[] supply, Demand[] demand)
    {
        sharedProjection ??= new();
        sharedProjection.Project(supply, demand);
        return sharedProjection;
    }

    private DelayedProjection? DelayedProjectionOf(double[] supply, Demand[] demand, int cover) =>
        input.LeadTimes is { } leadTimes ? new(input, leadTimes, supply, demand, cover) : null;

    private Demand[] WithCoverAsOnePeriod(int leadTime, int cover)
    {
        Demand[] demand = input.Forecast.Periods;
        if (demand.Length == leadTime + 1)
            return demand;
        return [.. demand.AsSpan(0, leadTime), ComingDemand.Total(demand.AsSpan(leadTime, cover), Item.Divisible)];
    }

    private (Policy? Policy, double Leaning) PolicyFor(Projection projection, int cover, double shortageFactor)
    {
        if (choice.Key is not { } key || tuning is null)
            return (choice.Settled, Leaning: 1);

        double meanDemand = projection.Outlook.TotalMean / (input.Timing.LeadTime + input.MeanDelay + cover);
        double eoq = Item.Eoq(meanDemand);
        bool whole = projection.IsWhole && key.Family != PolicyFamily.ConstantOrder;
        double holdingFactor = input.HoldingFactor * SlowPackFactor(meanDemand);
        if (Item.GoalKind == GoalKind.LostSaleCost)
            holdingFactor *= Leftovers.HoldingFactor(input, projection.Outlook, cover);
        double costRatio = Item.CostRatio() / holdingFactor;
        Policy policy = key.Apply(key.Aimed(tuning, shortageFactor), costRatio, new(projection.Outlook, whole, eoq));
        return (policy, policy.CostRatio / (costRatio / cover) ?? 1);
    }

    // A tuning takes demand to go on for ever. A pack that lasts for years may well outlive it.
    private double SlowPackFactor(double meanDemand)
    {
        double smallestOrder = Item.Rules().Smallest;
        if (smallestOrder <= 1)
            return 1;

        double soldInYear = meanDemand * PeriodCalendar.DaysInYear / input.Now.Calendar.Days();
        double yearsToSell = smallestOrder / soldInYear;
        return Math.Clamp(yearsToSell, 1, GreatestSlowPackFactor);
    }

    private AllowedOrder Order(Policy policy, Projection projection, int cover, OrderRules rules)
    {
        double need = Need(policy, projection, cover);
        if (endOfLife is not null)
            need = endOfLife.Limit(need, projection, cover);

        double? costRatio = Item.GoalKind == GoalKind.LostSaleCost ? Item.CostRatio() / cover : null;
        AllowedOrder order = rules.Apply(need, policy, projection, costRatio);

        bool raisedToSmallest = order.Quantity > need && order.Quantity <= rules.Smallest;
        if (raisedToSmallest && endOfLife is not null && endOfLife.WouldNotPay(order.Quantity, projection))
            return order with { Quantity = 0 };
        return order;
    }

    private double Need(Policy policy, Projection projection, int cover)
    {
        if (policy is ConstantOrderPolicy constant)
            return NeedAtRate(constant.Quantity, projection, cover);

        // A level that was set for the whole cover says nothing of what a part of it needs.
        double need = policy.Order(projection);
        bool scalesToCover = choice.Key?.Family is TunedFamily;
        if (cover < input.Timing.Cover && !scalesToCover)
            return Math.Min(need, projection.OrderForNonStockout(Item.CriticalRatio()));

        return NeedsFirstUnit(projection, cover) ? Math.Max(1, need) : need;
    }

    // Whole orders follow a rate by carrying its fraction from review to review.
    private double NeedAtRate(double rate, Projection projection, int cover)
    {
        int review = input.Now.Period.Number / cover;
        double quantity = Item.Divisible ? rate : EvenRounding.Of(rate, review);

        // Orders that a closure has held back to the same day count as one.
        double dueWithIt = projection.Supply[^1];
        return Math.Max(0, quantity - dueWithIt);
    }

    // A shared tuning can lie just on the wrong side of a very slow mover's first unit, and no stock fills nothing.
    private bool NeedsFirstUnit(Projection projection, int cover)
    {
        bool tunedForFillRate = Item.GoalKind == GoalKind.FillRate && choice.Key is not null;
        bool stillSells = projection.Outlook.ArrivalMean * LongestWaitForSale > cover;
        return tunedForFillRate && !Item.Divisible && projection.Position == 0 && stillSells;
    }
}

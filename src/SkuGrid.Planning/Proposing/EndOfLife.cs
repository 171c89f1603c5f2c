using SkuGrid.Inventory;
using SkuGrid.Planning.Forecasting;
using SkuGrid.Planning.Items;

namespace SkuGrid.Planning.Proposing;

/// <summary>
/// Levels, batches and rules take demand to go on as it is. Where the retailer's forecast ends it, they must not buy
/// what will never sell.
/// </summary>
internal sealed class EndOfLife(ProposeInput input)
{
    private Demand[]? yearFromArrival;

    private Item Item => input.Now.Item;

    /// <summary>The need, but no more than the newsvendor's order for all the demand that is left.</summary>
    public double Limit(double need, Projection projection, int cover)
    {
        if (need <= 0)
            return need;

        Demand[] remaining = ComingDemand.Remaining(YearFromArrival(), cover, input.Now.Calendar);
        bool outlastsDemand = ComingDemand.TotalMean(remaining) < projection.ExpectedStock + need;
        return outlastsDemand ? Math.Min(need, LastOrder(projection, remaining)) : need;
    }

    /// <summary>Whether an order would never sell out, and cost more to hold than the sales that it saves.</summary>
    public bool WouldNotPay(double quantity, Projection projection)
    {
        if (Item.GoalKind != GoalKind.LostSaleCost)
            return false;

        double olderStock = projection.ExpectedStock;
        double left = quantity;
        double unitPeriodsHeld = 0;
        foreach (Demand period in YearFromArrival())
        {
            double takenFromOrder = Math.Max(0, period.Mean - olderStock);
            olderStock = Math.Max(0, olderStock - period.Mean);
            left = Math.Max(0, left - takenFromOrder);
            unitPeriodsHeld += left;
        }

        double sold = quantity - left;
        return left > 0 && unitPeriodsHeld > Item.CostRatio() * sold;
    }

    private Demand[] YearFromArrival()
    {
        if (yearFromArrival is null)
        {
            int periods = input.Timing.Horizon + ComingDemand.LookAhead(input.Now.Calendar);
            yearFromArrival = input.Forecast.Forecaster.Next(periods)[input.Timing.LeadTime..];
        }

        return yearFromArrival;
    }

    private double LastOrder(Projection projection, Demand[] remaining)
    {
        ReadOnlySpan<Demand> untilArrival = input.Forecast.Periods.AsSpan(0, input.Timing.LeadTime);
        var last = new Projection();
        last.Project(projection.Supply, [.. untilArrival, ComingDemand.Total(remaining, Item.Divisible)]);
        return last.OrderForNonStockout(Item.CriticalRatio());
    }
}

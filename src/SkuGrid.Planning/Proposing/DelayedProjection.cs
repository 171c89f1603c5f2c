using SkuGrid.Inventory;
using SkuGrid.Inventory.Delays;
using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Projections;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Planning.Proposing;

/// <summary>The projection of a SKU whose lead time is random. Each open order comes as others of its age have.</summary>
internal sealed class DelayedProjection
{
    // Keeps a sum that should be whole from being rounded down a unit.
    private const double Slack = 1e-9;

    private readonly DelayedMethod method;

    /// <param name="input">The SKU.</param>
    /// <param name="leadTimes">Its lead times.</param>
    /// <param name="supply">Its stock and arrivals as they are due.</param>
    /// <param name="demand">The periods until the order is due, and then its cover as one.</param>
    /// <param name="cover">The periods that the order must last.</param>
    public DelayedProjection(ProposeInput input, LeadTimes leadTimes, double[] supply, Demand[] demand, int cover)
    {
        DelayedState state = StateOf(input, supply.Sum(), cover, whole: !input.Now.Item.Divisible);
        Demand[] eachPeriod = input.Forecast.Forecaster.Next(state.Horizon(leadTimes));
        int due = Math.Min(input.Timing.LeadTime, eachPeriod.Length - 1);
        eachPeriod[due] = WithOvertaken(eachPeriod[due], state, leadTimes, whole: !input.Now.Item.Divisible);
        method = new(leadTimes);
        method.Project(state, eachPeriod);

        Projection = new(method, demand);
        Projection.Project(supply, demand);
        Projection.Outlook = DelayedMethod.OutlookOf(leadTimes, state, eachPeriod);

        double certainSd = Outlook.Of(demand).TotalSd;
        SpreadIfCertain = Projection.Outlook.TotalSd > certainSd ? certainSd / Projection.Outlook.TotalSd : 1;
    }

    public Projection Projection { get; }

    /// <summary>The share of the spread that would be left if the lead time were certain.</summary>
    public double SpreadIfCertain { get; }

    public double StockoutChance(double order) => method.ChanceOfEndingShort(order);

    // The method takes each order to bring all older ones. Those that it will not bring are as good as demanded.
    private static Demand WithOvertaken(Demand demand, DelayedState state, LeadTimes leadTimes, bool whole)
    {
        Moments missing = default;
        foreach ((int age, double quantity) in state.Open)
        {
            double chance = leadTimes.ChanceOfBeingOvertaken(age, ageOfNewer: state.Age);
            missing += new Moments(chance * quantity, chance * (1 - chance) * quantity * quantity);
        }

        Moments total = Moments.Of(demand) + missing;
        return missing.Mean > Slack ? Demand.Fit(total.Mean, total.Variance, whole) : demand;
    }

    private static DelayedState StateOf(ProposeInput input, double position, int cover, bool whole)
    {
        double Sellable(double units) => whole ? Math.Floor(units + Slack) : units;
        int AgeOfOrderDueIn(int periods) => input.Now.Item.LeadTime - periods;

        double expiring = input.Expiring.Sum(lot => lot.Quantity);
        double onHand = Sellable(Math.Max(0, input.Books.Shelf.OnHand(input.Now.Item) - expiring));
        List<AgedOrder> open = [];
        foreach (
            IGrouping<int, OpenOrder> due in input.Books.Pipeline.Open.GroupBy(order => order.Due - input.Now.Period)
        )
        {
            double quantity = Sellable(due.Sum(order => order.Quantity));
            if (due.Key <= input.Timing.LeadTime && quantity > 0)
                open.Add(new(AgeOfOrderDueIn(due.Key), quantity));
        }

        // Goods that are due later, and that the supply counts on, come with the new order.
        int age = AgeOfOrderDueIn(input.Timing.LeadTime);
        double withNewOrder = position - onHand - open.Sum(order => order.Quantity);
        if (withNewOrder > Slack)
            open.Add(new(age, Sellable(withNewOrder)));
        return new(onHand, [.. open.OrderByDescending(order => order.Age)], cover) { Age = age };
    }
}

using SkuGrid.Inventory;
using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Fresh;
using SkuGrid.Planning.Booking;
using SkuGrid.Planning.Estimation;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Planning.Proposing;

/// <summary>A SKU with a shelf life, in the terms of the mathematics: its supply by lot, and the demand that it will meet.</summary>
internal sealed class FreshView
{
    // Under a life of a year or more, demand is forecast for so many periods and taken to go on as in those.
    private const int PeriodsUnderLastingLife = 28;

    private readonly ProposeInput input;
    private readonly int life;
    private readonly Lateness lateness;
    private Moments[] totals = [default];

    public FreshView(ProposeInput input, int life)
    {
        this.input = input;
        this.life = life;
        lateness = Lateness.Of(input);

        Lot OnShelf(StockLot lot) => new(Arrives: 0, Math.Max(0, lot.Expires(life) - input.Now.Period), lot.Quantity);
        Lot Coming(OpenOrder order) => LotDueIn(order.Due - input.Now.Period, order.Quantity);
        Supply = [.. input.Books.Shelf.Lots().Select(OnShelf), .. input.Books.Pipeline.Open.Select(Coming)];
    }

    public Lot[] Supply { get; }

    private Item Item => input.Now.Item;

    /// <returns>Null for goods that keep.</returns>
    public static FreshView? Of(ProposeInput input) => input.Now.Item.ShelfLife is { } life ? new(input, life) : null;

    public FreshProblem Problem()
    {
        var orders = new OrderCalendar(Item, input.Now.Calendar, input.Closures);
        return new()
        {
            Supply = Supply,
            Life = life,
            Chances = orders
                .ChancesFrom(input.Now.Period)
                .Select(chance => new OrderChance(
                    chance.Placed,
                    Math.Max(chance.Placed, chance.Arrives + lateness.Delay)
                )),
            Demand = (from, until) => Streams.Of(Between(from, until), Item.FifoShareOrDefault(), !Item.Divisible),
            Costs = new(
                Holding: Item.LacksHoldingCost() ? 0 : Item.HoldingCost * input.HoldingFactor,
                LostSale: Item.Goal(GoalKind.LostSaleCost) ?? 0,
                Item.WasteCostOrDefault(),
                Item.OrderCost ?? 0
            ),
            Target = Item.GoalKind == GoalKind.LostSaleCost ? null : AimedTarget(),
            Whole = !Item.Divisible,
            Rules = Item.Rules(),
        };
    }

    /// <summary>The lots of the supply, and a new order, with what would be left of each if demand were its mean.</summary>
    public (Lot[] OfSupply, double OfOrder) WasteAtMeanDemand(double order = 0)
    {
        Lot ordered = LotDueIn(input.Timing.LeadTime, order);
        Lot[] left = Spoilage.AtMeanDemand([.. Supply, ordered], MeanBetween, Item.FifoShareOrDefault());
        int own = Array.FindLastIndex(left, lot => lot.Arrives == ordered.Arrives && lot.Expires == ordered.Expires);
        return ([.. left.Where((_, index) => index != own)], left[own].Quantity);
    }

    /// <summary>The lots that will expire unsold before a later order can arrive, with those units.</summary>
    public IEnumerable<Lot> ExpiringInHorizon()
    {
        bool EndsInHorizon(Lot lot) => lot.Expires < input.Timing.Horizon;
        return Supply.Any(EndsInHorizon) ? WasteAtMeanDemand().OfSupply.Where(EndsInHorizon) : [];
    }

    private Lot LotDueIn(int periods, double quantity)
    {
        int arrives = Math.Max(0, periods + lateness.Delay);
        return new(arrives, arrives + life, quantity);
    }

    private Goal AimedTarget()
    {
        const double MostShortage = 0.99;
        return new(Item.GoalKind, 1 - Math.Min(MostShortage, (1 - Item.GoalValue) * input.ShortageFactor));
    }

    private double MeanBetween(int from, int until)
    {
        int known = input.Timing.Horizon + PeriodsUnderLastingLife;
        if (until <= known || Item.ShortLife(input.Now.Calendar) is not null && until <= known + life)
            return Between(from, until).Mean;

        double perPeriod = Between(input.Timing.Horizon, known).Mean / PeriodsUnderLastingLife;
        return Between(Math.Min(from, known), known).Mean + perPeriod * (until - Math.Max(from, known));
    }

    private Moments Between(int from, int until)
    {
        if (until >= totals.Length)
            Forecast(Math.Max(2 * until, input.Timing.Horizon + 2 * Math.Min(life, PeriodsUnderLastingLife) + 4));
        return totals[until] - totals[from];
    }

    // A delivery that may be late is like more uncertain demand until the next one.
    private void Forecast(int periods)
    {
        double ofLateness = lateness.Variance / input.Timing.Horizon;
        DemandEstimate[] demand = input.Forecast.Forecaster.Moments(periods);
        totals = new Moments[periods + 1];
        foreach ((int period, (double mean, double variance)) in demand.Index())
            totals[period + 1] = totals[period] + new Moments(mean, variance + ofLateness * mean * mean);
    }
}

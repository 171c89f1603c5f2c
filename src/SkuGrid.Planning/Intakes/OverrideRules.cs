using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Intakes;

/// <summary>What an override does to an order that was already placed.</summary>
/// <param name="Order">The order with its new quantity.</param>
/// <param name="Amendment">The change to what is on order. It gets its id when it is stored.</param>
/// <param name="KnownPeriod">The tick after this period takes the amendment in, if the SKU has not already.</param>
/// <param name="WasAlreadyDue">Whether the order was due before the latest plan.</param>
internal sealed record OrderRevision(Order Order, Amendment Amendment, Period KnownPeriod, bool WasAlreadyDue);

/// <summary>Which of a planner's own quantities are refused, what the others change, and which get a warning.</summary>
internal static class OverrideRules
{
    // A digit too many multiplies an order by about ten.
    private const double SlipFactor = 8;

    // No order is taken for a slip on account of a need smaller than this.
    private const double LeastNeed = 12;

    /// <summary>Refuses what no order could be.</summary>
    public static void Check(Input input, Func<SkuId, Item> items, PeriodCalendar calendar)
    {
        List<Problem> problems = [];
        foreach ((SkuId sku, List<DatedOverride> overrides) in input.Overrides)
        {
            foreach (IGrouping<Period, DatedOverride> ofPeriod in overrides.GroupBy(row => calendar.PeriodOf(row.Date)))
            {
                string? cause = WhyRefused(sku, [.. ofPeriod], items);
                if (cause is not null)
                    problems.Add(new Problem(ofPeriod.Last().Place with { Column = "quantity" }, cause));
            }
        }

        InputException.ThrowIfAny(problems);
    }

    public static InputException OnEndedOrder(Place place, PurchaseNumber number) =>
        new([new Problem(place, $"its purchase order {number} is cancelled or closed, and can no longer be changed.")]);

    /// <summary>Whether the row only repeats what is on record, so that even the time of that stands.</summary>
    public static bool IsRepeat(DatedOverride given, Override? onRecord) => given.Quantity == onRecord?.Quantity;

    /// <summary>Whether a quantity is given for a period whose planning is past, and left the SKU no order.</summary>
    public static bool LacksItsOrder(Override? own, Order? placed, Period period, Period? latestPlanned) =>
        own is not null && placed is null && period <= latestPlanned;

    /// <summary>Whether a planner's quantity is many times what the policy, the demand or the supplier asks for.</summary>
    public static bool IsFarAboveNeed(Order order, double smallestOrder)
    {
        double demandUntilNextOrder = order.LeadTimeDemand + order.Forecast * (order.Cover ?? 1);
        double[] reasonable = [order.PolicyQuantity(), demandUntilNextOrder, smallestOrder, LeastNeed];
        return order.Quantity > SlipFactor * reasonable.Max();
    }

    /// <summary>Gives a placed order the planner's quantity or, given null, the policy's again.</summary>
    /// <returns>Null if the order has that quantity already.</returns>
    public static OrderRevision? Revise(
        Order placed,
        Override? own,
        Period period,
        PeriodCalendar calendar,
        Period? latestPlanned
    )
    {
        Order revised = placed.With(own);
        if (revised.Quantity == placed.Quantity)
            return null;

        Period due = calendar.PeriodOf(placed.Due);
        var amendment = new Amendment(Id: 0, period, due, Change: revised.Quantity - placed.Quantity, AtSale: false);
        return new OrderRevision(
            revised,
            amendment,
            KnownPeriod: latestPlanned ?? period,
            WasAlreadyDue: due < latestPlanned
        );
    }

    /// <param name="withoutOrder">Where the overrides stand of which <see cref="LacksItsOrder"/> holds.</param>
    /// <param name="alreadyDue">Where those stand that changed an order that was already due.</param>
    /// <param name="farAboveNeed">Where those stand of which <see cref="IsFarAboveNeed"/> holds.</param>
    public static List<string> Warnings(
        IReadOnlyList<Place> withoutOrder,
        IReadOnlyList<Place> alreadyDue,
        IReadOnlyList<Place> farAboveNeed
    )
    {
        List<string> warnings = [];
        if (withoutOrder.Count > 0)
        {
            warnings.Add(
                $"{withoutOrder[0]}: {withoutOrder.Count} override(s), such as this one, have no order on record. "
                    + "They count only if their period is planned anew. "
                    + "An order from open_orders.csv is changed by sending that again."
            );
        }

        if (alreadyDue.Count > 0)
        {
            warnings.Add(
                $"{alreadyDue[0]}: {alreadyDue.Count} order(s), such as this one, were already due. "
                    + "Only what is still open of them changes; stock that was booked is mended by a count."
            );
        }

        if (farAboveNeed.Count > 0)
        {
            warnings.Add(
                $"{farAboveNeed[0]}: {farAboveNeed.Count} override(s), such as this one, are over {SlipFactor} times what is needed. "
                    + "They stand. If one is a slip, send it again, or empty to undo it."
            );
        }

        return warnings;
    }

    private static string? WhyRefused(SkuId sku, DatedOverride[] ofOnePeriod, Func<SkuId, Item> items)
    {
        DatedOverride first = ofOnePeriod[0];
        if (ofOnePeriod.Length > 1)
            return $"'{sku}' already has an override for this period, on line {first.Place.Line}.";

        bool isFraction = first.Quantity % 1 > 0;
        if (isFraction && !items(sku).Divisible)
            return "the quantity must be a whole number, since the item is not divisible.";
        return null;
    }
}

using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Intakes;

/// <summary>One SKU of a purchase order's supplier and location, as the store has it before a delivery is booked.</summary>
/// <param name="Item">Its settings.</param>
/// <param name="Ordered">Its units on the purchase order; 0 if it has no line.</param>
/// <param name="CameOnOtherDays">Those of them that have been booked for other days.</param>
/// <param name="OtherReceipts">What it received on the same day for other orders, or for none.</param>
/// <param name="HasReceipts">Whether it has ever had a receipt.</param>
internal sealed record ReceivingSku(
    Item Item,
    double Ordered,
    double CameOnOtherDays,
    Delivery[] OtherReceipts,
    bool HasReceipts
)
{
    /// <summary>Before its first receipt: what is on its way on no purchase order, and so could never be booked.</summary>
    public Delivery[] ForeignOrders { get; init; } = [];
}

/// <summary>What came of one purchase order on one day. Booking the same day again replaces what was booked.</summary>
/// <param name="Number">The purchase order.</param>
/// <param name="Day">When the goods came.</param>
/// <param name="Counted">Units, by the product's code. Of a line that is left out, all that was still open came.</param>
internal sealed record DeliveryNote(PurchaseNumber Number, DateOnly Day, IReadOnlyDictionary<string, double> Counted)
{
    private const int Decimals = 6;

    // A digit too many multiplies a line by about ten.
    private const double SlipFactor = 5;

    /// <summary>Refuses a note that cannot be true, or that the books could not follow.</summary>
    /// <param name="order">As it stands.</param>
    /// <param name="skus">All of its supplier and location.</param>
    /// <param name="planned">The first day of the latest plan.</param>
    /// <param name="latestDay">The last day on which anything can have come yet.</param>
    public void Check(PurchaseOrder order, IReadOnlyList<ReceivingSku> skus, DateOnly planned, DateOnly latestDay)
    {
        if (order.State == PurchaseState.Cancelled)
            throw Refusal("it is cancelled. Goods that came all the same are booked by a count.");

        if (Day < order.Date || Day > latestDay)
        {
            throw new InputException(
                "date",
                $"it must lie from {PeriodCalendar.Iso(order.Date)} to {PeriodCalendar.Iso(latestDay)}."
            );
        }

        bool wasNeverBooked = (order.Lines ?? []).All(line => line.Received == 0);
        if (wasNeverBooked && order.State == PurchaseState.Closed)
            throw Refusal("it is closed: its goods were taken to have come, or given up. Count the stock instead.");

        // A SKU's first receipts count only from the latest plan on.
        bool isFirst = skus.Any(sku => sku is { Ordered: > 0, HasReceipts: false });
        if (isFirst && Day < planned)
        {
            throw new InputException(
                "date",
                $"a first delivery cannot be dated before the latest plan, {PeriodCalendar.Iso(planned)}."
            );
        }

        Dictionary<string, Item> lines = skus.Where(sku => sku.Ordered > 0)
            .ToDictionary(sku => sku.Item.Id.Sku, sku => sku.Item);
        foreach ((string code, double units) in Counted)
        {
            if (WhyNot(units, lines.GetValueOrDefault(code)) is { } cause)
                throw new InputException(code, cause);
        }

        if (Units(skus) == 0 && order.State is PurchaseState.Draft or PurchaseState.Approved)
            throw Refusal("nothing came, so there is nothing to book. Leave it open, or cancel it.");
    }

    public double Units(IEnumerable<ReceivingSku> skus) => skus.Sum(UnitsOf);

    /// <summary>
    /// The day's receipts. A SKU that has never had one gets one of nothing, since from now on this supplier's goods
    /// must count only when they are booked.
    /// </summary>
    public Input ToInput(IReadOnlyList<ReceivingSku> skus)
    {
        var input = new Input();
        foreach (ReceivingSku sku in skus)
        {
            if (sku.Ordered > 0)
            {
                input.Receipts[sku.Item.Id] =
                [
                    .. sku.OtherReceipts,
                    .. sku.ForeignOrders,
                    new(Day, UnitsOf(sku)) { PurchaseOrder = Number },
                ];
            }
            else if (!sku.HasReceipts)
            {
                input.Receipts[sku.Item.Id] = [.. sku.ForeignOrders, new(Day, 0)];
            }
        }

        SkuId[] presumed = [.. skus.Where(sku => sku.ForeignOrders.Length > 0).Select(sku => sku.Item.Id)];
        if (presumed.Length > 0)
        {
            input.Warnings.Add(
                $"{SkuId.Several(presumed)}, have imported open orders, which are now booked for the days on which they are due."
            );
        }

        SkuId[] farAbove = [.. skus.Where(sku => UnitsOf(sku) > SlipFactor * sku.Ordered).Select(sku => sku.Item.Id)];
        if (farAbove.Length > 0)
        {
            input.Warnings.Add(
                $"{SkuId.Several(farAbove)}, came at over {SlipFactor} times what was ordered. If that is a slip, book the day again."
            );
        }

        return input;
    }

    private static string? WhyNot(double units, Item? item)
    {
        if (item is null)
            return "the purchase order has no such line.";

        if (!double.IsFinite(units) || units < 0)
            return "the quantity must be 0 or more.";

        return item.Divisible || double.IsInteger(units)
            ? null
            : "the quantity must be a whole number, since the item is not divisible.";
    }

    private double UnitsOf(ReceivingSku sku)
    {
        double stillOpen = Math.Max(0, Math.Round(sku.Ordered - sku.CameOnOtherDays, Decimals));
        return Counted.GetValueOrDefault(sku.Item.Id.Sku, stillOpen);
    }

    private InputException Refusal(string cause) => new(Number.ToString(), cause);
}

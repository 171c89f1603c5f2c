using System.Data.Common;
using SkuGrid.Inventory;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>Books a purchase order's delivery as receipts, and keeps whatever else came that day.</summary>
internal static class DeliveryBooking
{
    /// <param name="session">A transaction of <see cref="Intake.WithinAsync"/>.</param>
    /// <param name="note">What came.</param>
    /// <param name="closesRest">Whether to stop waiting for what did not.</param>
    /// <param name="signature">Who books it.</param>
    /// <returns>Null if there is no order of that number.</returns>
    public static async Task<PurchaseOutcome?> BookAsync(
        this Session session,
        DeliveryNote note,
        bool closesRest,
        Signature signature
    )
    {
        if (await session.UnfinishedRunAsync() is { } running)
            throw new RunInProgressException(running.Date);

        if (await session.PurchaseOrderAsync(note.Number) is not { } before)
            return null;

        PeriodCalendar calendar = await session.CalendarAsync() ?? PeriodCalendar.Daily;
        Period planned = (await session.LatestRunAsync())?.Period ?? default;
        List<ReceivingSku> skus = await session.ReceivingSkusAsync(note, calendar);
        note.Check(before, skus, calendar.Start(planned), LatestDay(signature, calendar.End(planned)));

        skus = await session.WithForeignOrdersAsync(skus, planned, calendar);

        // Goods that have come were ordered, so neither a replan nor the next tick may drop the order.
        if (before is { DecidedBy: null } && before.IsOpen())
            await session.DecideAsync(note.Number, PurchaseAction.Approve, signature);

        Input input = note.ToInput(skus);
        IntakeResult taken = await session.TakeAsync(input, signature);
        if (taken.Changed)
            await session.RecordAsync(signature, AuditEntry.OfDelivery(note.Number, note.Day, note.Units(skus)));

        PurchaseOutcome? closed = closesRest
            ? await session.DecideAsync(note.Number, PurchaseAction.Close, signature)
            : null;
        PurchaseOrder after = await session.PurchaseOrderAsync(note.Number) ?? before;
        return new(after, closed?.Amended ?? []) { Warnings = input.Warnings };
    }

    /// <summary>By the product's code, what has been booked of a purchase order for one day.</summary>
    public static async Task<Dictionary<string, double>> BookedOnAsync(
        this Session session,
        Period ordered,
        int account,
        DateOnly day
    )
    {
        const string Sql = """
            SELECT s.sku, SUM(d.quantity) FROM deliveries d JOIN skus s ON s.id = d.sku_id
            WHERE d.ordered_period = $1 AND d.account = $2 AND d.day = $3 GROUP BY s.sku
            """;
        var rows = await session.QueryAsync(
            Sql,
            row => (row.GetString(0), row.GetDouble(1)),
            ordered,
            account,
            day.DayNumber
        );
        return rows.ToDictionary();
    }

    /// <summary>Gives the SKUs that have had no receipt their open orders which are on no purchase order.</summary>
    private static async Task<List<ReceivingSku>> WithForeignOrdersAsync(
        this Session session,
        List<ReceivingSku> skus,
        Period planned,
        PeriodCalendar calendar
    )
    {
        List<ReceivingSku> completed = [];
        foreach (ReceivingSku sku in skus)
        {
            SkuState? state = sku.HasReceipts ? null : await session.StateAsync(sku.Item.Id);
            OpenOrder[] unnamed = Array.FindAll(state?.Pipeline.Open ?? [], order =>
                order is { Placed: null, IsUndated: false, Quantity: > 0 } && order.Due >= planned
            );
            if (unnamed.Length == 0)
            {
                completed.Add(sku);
                continue;
            }

            // A list of open orders may show SkuGrid's own without their numbers.
            SkuRow row = (await session.SkusAsync([sku.Item.Id]))[sku.Item.Id];
            List<Order> own = await session.OrdersOfSkuAsync(row.Id, planned - Projection.MaxLeadTime);
            IEnumerable<Delivery> deliveries = unnamed.Select(order => new Delivery(
                calendar.Start(order.Due),
                order.Quantity
            ));
            bool IsOwn(Delivery delivery) => own.Exists(order => order.Quantity > 0 && order.Due == delivery.Due);

            completed.Add(sku with { ForeignOrders = [.. deliveries.Where(delivery => !IsOwn(delivery))] });
        }

        return completed;
    }

    // East of Greenwich it may be tomorrow already.
    private static DateOnly LatestDay(Signature signature, DateOnly endOfPlan)
    {
        DateOnly tomorrow = DateOnly.FromDateTime(signature.At.UtcDateTime).AddDays(1);
        return tomorrow > endOfPlan ? tomorrow : endOfPlan;
    }

    private static async Task<List<ReceivingSku>> ReceivingSkusAsync(
        this Session session,
        DeliveryNote note,
        PeriodCalendar calendar
    )
    {
        const string Sql = """
            SELECT s.id, s.item, o.quantity,
                (SELECT SUM(quantity) FROM deliveries WHERE sku_id = s.id AND day <> $3 AND ordered_period + 0 = $1),
                (SELECT SUM(quantity) FROM deliveries WHERE sku_id = s.id AND day = $3 AND ordered_period = $1),
                (SELECT SUM(quantity) FROM receipts WHERE sku_id = s.id AND day = $3),
                EXISTS (SELECT 1 FROM receipts WHERE sku_id = s.id)
            FROM orders o JOIN skus s ON s.id = o.sku_id WHERE o.period = $1 AND o.account = $2
            """;
        Period period = calendar.PeriodOf(note.Number.Date);
        ILookup<int, Delivery> forOtherOrders = await session.NamedForOthersAsync(note, period, calendar);

        ReceivingSku Read(DbDataReader row)
        {
            const int Decimals = 6;
            double Units(int column) => row.Nullable<double>(column) ?? 0;

            Delivery[] named = [.. forOtherOrders[row.GetInt32(0)]];
            double unnamed = Math.Round(Units(5) - Units(4) - named.Sum(receipt => receipt.Quantity), Decimals);
            Delivery[] others = unnamed == 0 ? named : [.. named, new(note.Day, unnamed)];
            return new(
                row.GetItem(1),
                Ordered: Units(2),
                CameOnOtherDays: Units(3),
                others,
                HasReceipts: row.GetBoolean(6)
            );
        }

        return await session.QueryAsync(Sql, Read, period, note.Number.Account, note.Day.DayNumber);
    }

    /// <summary>By SKU id, the day's receipts that name other orders, as they were given.</summary>
    private static async Task<ILookup<int, Delivery>> NamedForOthersAsync(
        this Session session,
        DeliveryNote note,
        Period period,
        PeriodCalendar calendar
    )
    {
        const string Sql = $"""
            SELECT d.sku_id, d.ordered_period, d.source, d.quantity, COALESCE(other.account, d.account)
            FROM orders o JOIN deliveries d ON d.sku_id = o.sku_id AND d.day = $3
            LEFT JOIN orders other ON other.period = d.ordered_period AND other.sku_id = d.sku_id
            WHERE o.period = $1 AND o.account = $2 AND d.ordered_period <> $1 AND d.source <> '{DeliveryRows.Guessed}'
            """;

        Delivery Read(DbDataReader row)
        {
            DateOnly ordered = calendar.Start(row.GetPeriod(1));
            var receipt = new Delivery(note.Day, row.GetDouble(3));
            bool isByNumber = row.GetString(2) == DeliveryRows.ByNumber;
            return isByNumber
                ? receipt with
                {
                    PurchaseOrder = new(ordered, row.GetInt32(4)),
                }
                : receipt with
                {
                    Ordered = ordered,
                };
        }

        var rows = await session.QueryAsync(
            Sql,
            row => (SkuId: row.GetInt32(0), Receipt: Read(row)),
            period,
            note.Number.Account,
            note.Day.DayNumber
        );
        return rows.ToLookup(row => row.SkuId, row => row.Receipt);
    }
}

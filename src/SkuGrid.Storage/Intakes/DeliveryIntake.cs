using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>Writes an input's receipts and open orders, with the orders that they name.</summary>
internal sealed class DeliveryIntake(
    Session session,
    Input input,
    PeriodCalendar calendar,
    SkuEdits skus,
    Period? latestPlanned
)
{
    /// <returns>Whether anything changed.</returns>
    public async Task<bool> TakeReceiptsAsync()
    {
        if (input.Receipts.Count == 0)
            return false;

        await CheckNumbersAsync("receipts", input.Receipts);
        HashSet<(int SkuId, DateOnly Day)> renamed = await ReplaceNamesAsync();
        await session.NoteReceiptsAsync(FirstReceiptsByAccount());
        var bySkuId = input.Receipts.ToDictionary(receipts => skus[receipts.Key].Id, receipts => receipts.Value);
        return await session.SetReceiptsAsync(bySkuId, renamed, calendar, latestPlanned);
    }

    /// <returns>Whether anything changed.</returns>
    public async Task<bool> TakeOpenOrdersAsync(Period period)
    {
        if (input.OpenOrders is null)
            return false;

        await CheckNumbersAsync("open_orders", input.OpenOrders);
        HashSet<(int Id, OpenOrder Order)> orders = [];
        foreach ((SkuId id, List<Delivery> deliveries) in input.OpenOrders)
        {
            foreach (
                var alike in deliveries.GroupBy(each =>
                    (Due: calendar.PeriodOf(each.Due), Placed: PlacedOf(each.PurchaseOrder))
                )
            )
            {
                double quantity = alike.Sum(delivery => delivery.Quantity);
                orders.Add((skus[id].Id, new OpenOrder(alike.Key.Due, quantity) { Placed = alike.Key.Placed }));
            }
        }

        return await session.SetOpenOrdersAsync(period, orders, wholeFleet: !input.OpenOrdersArePartial);
    }

    private IEnumerable<(Account Account, Period Known)> FirstReceiptsByAccount()
    {
        var byAccount = input.Receipts.GroupBy(
            sku => Account.Of(skus[sku.Key].Item),
            sku => sku.Value.Min(receipt => receipt.Due)
        );
        return byAccount.Select(days =>
            (days.Key, ReceiptRules.KnownPeriod(calendar.PeriodOf(days.Min()), latestPlanned))
        );
    }

    private Period? PlacedOf(PurchaseNumber? number) => number is { } given ? calendar.PeriodOf(given.Date) : null;

    /// <summary>Refuses the number of another supplier's order, and warns of goods that their order does not have.</summary>
    private async Task CheckNumbersAsync(string table, Dictionary<SkuId, List<Delivery>> rows)
    {
        var naming = rows.SelectMany(
                sku => sku.Value.Select(delivery => delivery.PurchaseOrder).OfType<PurchaseNumber>().Distinct(),
                (sku, number) => (Sku: skus[sku.Key], Number: number)
            )
            .GroupBy(each => each.Number.Date);
        List<SkuId> unordered = [];
        List<Problem> problems = [];
        foreach (var ofDate in naming)
        {
            Period period = calendar.PeriodOf(ofDate.Key);
            var orders = await session.OrdersAsync(
                period,
                ofDate.Min(each => each.Sku.Id),
                ofDate.Max(each => each.Sku.Id)
            );
            foreach ((SkuRow sku, PurchaseNumber number) in ofDate)
            {
                // The orders of old periods may have been deleted.
                if (
                    orders.GetValueOrDefault(sku.Id) is not { } order
                    || (order.Account == number.Account && order.Quantity <= 0)
                )
                {
                    unordered.Add(sku.Item.Id);
                }
                else if (order.Account != number.Account || order.Date != number.Date)
                {
                    problems.Add(
                        new(new(table), $"{number} is not the purchase order of '{sku.Item.Id}' for that date.")
                    );
                }
            }
        }

        InputException.ThrowIfAny(problems);
        if (unordered.Count > 0)
        {
            input.Warnings.Add(
                $"{table}: {SkuId.Several(unordered)}, name a purchase order that has no such line on record. "
                    + "The goods count, and settle no other order."
            );
        }
    }

    /// <returns>The days whose receipts name other orders than those on record.</returns>
    private async Task<HashSet<(int SkuId, DateOnly Day)>> ReplaceNamesAsync()
    {
        Dictionary<int, Item> items = input.Receipts.Keys.ToDictionary(id => skus[id].Id, id => skus[id].Item);
        HashSet<(int, DateOnly)> days =
        [
            .. input.Receipts.SelectMany(sku => sku.Value, (sku, each) => (skus[sku.Key].Id, each.Due)),
        ];
        DeliveryRow[] given = [.. input.Receipts.SelectMany(sku => NamedRows(skus[sku.Key].Id, sku.Value))];
        List<DeliveryRow> stored = await session.NamedDeliveriesAsync(
            items.Keys.Min(),
            items.Keys.Max(),
            days.Min(day => day.Item2)
        );
        stored.RemoveAll(row => !days.Contains((row.SkuId, row.Day)));

        IEnumerable<DeliveryRow> differing = given.Except(stored).Concat(stored.Except(given));
        HashSet<(int SkuId, DateOnly Day)> renamed = [.. differing.Select(row => (row.SkuId, row.Day))];
        if (renamed.Count == 0)
            return renamed;

        Dictionary<Account, int> accounts = await session.AccountsAsync();
        await session.DeleteDeliveriesAsync(renamed, onlyGuessed: false);
        await session.AddDeliveriesAsync(Array.FindAll(given, row => renamed.Contains((row.SkuId, row.Day))), id =>
            (accounts[Account.Of(items[id])], items[id].LeadTime)
        );
        return renamed;
    }

    private IEnumerable<DeliveryRow> NamedRows(int skuId, List<Delivery> receipts)
    {
        foreach (
            var alike in receipts.GroupBy(each =>
                (Day: each.Due, Ordered: PeriodOrdered(each), HasNumber: each.PurchaseOrder is not null)
            )
        )
        {
            string source = alike.Key.HasNumber ? DeliveryRows.ByNumber : DeliveryRows.ByDate;
            if (alike.Key.Ordered is { } ordered)
                yield return new(skuId, alike.Key.Day, ordered, source, alike.Sum(each => each.Quantity));
        }
    }

    private Period? PeriodOrdered(Delivery receipt) => receipt.OrderedOn() is { } day ? calendar.PeriodOf(day) : null;
}

using SkuGrid.Inventory.Joint;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Supply;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard;

/// <summary>One fact about how an order stands against its supplier's terms.</summary>
/// <param name="Text">In words.</param>
/// <param name="Share">How far it has come, where that can be drawn.</param>
/// <param name="IsWarning">Whether the supplier would not take it.</param>
internal sealed record Gauge(string Text, double? Share = null, bool IsWarning = false);

/// <summary>What one plan wants from one supplier for one location.</summary>
/// <param name="Number">That of the purchase order, which it gets with its first line.</param>
/// <param name="Account">The supplier and the location.</param>
/// <param name="Order">Null while it has no line.</param>
/// <param name="Marks">What is out of the ordinary in its lines.</param>
/// <param name="Terms">The supplier's.</param>
internal sealed record SupplierCard(
    PurchaseNumber Number,
    Account Account,
    PurchaseOrder? Order,
    AccountMarks Marks,
    SupplierTerms Terms
)
{
    public bool HasValue => Order is { Value: > 0 };

    /// <summary>Those with lines, ordered or held back. What waits for the buyer comes first, and then the largest.</summary>
    public static async Task<List<SupplierCard>> ReadAllAsync(Session session, Run run, SkuFilter filter)
    {
        bool IsWanted(SupplierCard card) =>
            (card.Order is not null || card.Marks.HeldLines > 0)
            && (filter.Supplier is null || card.Account.Supplier == filter.Supplier)
            && (filter.Location is null || card.Account.Location == filter.Location);

        List<SupplierCard> cards = await ReadAsync(session, run, account: null);
        return
        [
            .. cards
                .Where(IsWanted)
                .OrderBy(card => card.Order?.State != PurchaseState.Draft)
                .ThenBy(card => card.Order?.NeedsSending() is not true)
                .ThenByDescending(card => card.Order?.Value ?? -1)
                .ThenBy(card => card.Account),
        ];
    }

    /// <returns>Null if the store has no such account.</returns>
    public static async Task<SupplierCard?> ReadOneAsync(Session session, Run run, int account) =>
        (await ReadAsync(session, run, account)).SingleOrDefault();

    public IEnumerable<Gauge> Gauges(ShopText shop)
    {
        if (Order is { State: not PurchaseState.Cancelled } order)
            return GaugesOf(order, shop);

        if (Marks.HeldLines == 0)
            return [];

        string held = $"{shop.Counted(Marks.HeldLines, "line")} worth {shop.Amount(Marks.HeldValue)}";
        if (Marks.OutOfReach > 0)
        {
            return
            [
                new(
                    $"{held} cannot be ordered: goods that will sell cannot meet the supplier's terms",
                    IsWarning: true
                ),
            ];
        }

        if (Marks.HeldValue < Terms.MinValue)
        {
            return
            [
                new(
                    $"{held} wanted, {shop.Amount(Terms.MinValue - Marks.HeldValue)} short of the minimum",
                    Marks.HeldValue / Terms.MinValue
                ),
            ];
        }

        return [new($"{held} wanted, too little to be worth a delivery")];
    }

    private static async Task<List<SupplierCard>> ReadAsync(Session session, Run run, int? account)
    {
        SupplierBook suppliers = await session.SuppliersAsync();
        Dictionary<Account, int> accounts = await session.AccountsAsync();
        var orders = (await session.PurchaseOrdersAsync(new(run.Period, account))).ToDictionary(order =>
            order.Account()
        );
        var marks = (await session.AccountMarksAsync(run.Period, account)).ToDictionary(each => each.Account);

        SupplierCard CardOf(Account name, int id) =>
            new(
                new(run.Date, id),
                name,
                orders.GetValueOrDefault(name),
                marks.GetValueOrDefault(id, new(id)),
                suppliers.TermsOf(name)
            );

        return
        [
            .. accounts
                .Where(each => account is null || each.Value == account)
                .Select(each => CardOf(each.Key, each.Value)),
        ];
    }

    private IEnumerable<Gauge> GaugesOf(PurchaseOrder order, ShopText shop)
    {
        if (order.MinValue is { } least)
        {
            string side = order.MeetsMinimum ? "above" : "short of";
            string text = $"{shop.Money(Math.Abs(order.Value - least))} {side} the minimum of {shop.Amount(least)}";
            yield return new(text, order.Value / least, IsWarning: !order.MeetsMinimum);
        }

        if (order is { Trucks: { } trucks, TruckFill: { } fill })
        {
            string tooMany = order.FitsTrucks ? "" : ", which is more than the supplier sends";
            yield return new(
                $"{shop.Counted(trucks, "truck")}, {shop.Percent(fill)} full{tooMany}",
                fill,
                IsWarning: !order.FitsTrucks
            );
        }

        if (order.ToFreeDelivery is { } missing)
        {
            yield return new(
                $"{shop.Money(missing)} more saves {shop.Money(order.DeliveryCost)} of delivery",
                order.Value / Terms.FreeOver
            );
        }
        else if (order.DeliveryCost > 0)
        {
            yield return new($"Delivery costs {shop.Money(order.DeliveryCost)}");
        }
        else if (Terms.DeliveryCost > 0)
        {
            yield return new("Delivery is free");
        }

        if (order.Value > 0 && Marks.Unpriced > 0)
            yield return new($"Without {shop.Counted(Marks.Unpriced, "line")} of unknown cost");
    }
}

using SkuGrid.Inventory.Joint;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Settling;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Purchasing;

/// <summary>A SKU's order as its tick has left it.</summary>
/// <param name="SkuId">The number by which the caller knows the SKU.</param>
/// <param name="Order">The order.</param>
internal sealed record ProposedOrder(int SkuId, Order Order)
{
    /// <summary>Set where its quantity is left to the supplier's order. Otherwise that stands.</summary>
    public (Item Item, LineOffer Offer)? Offer { get; init; }

    /// <summary>Settles the orders of any number of suppliers and locations, which share the budget if there is one.</summary>
    /// <returns>Those that had an offer, as they are then.</returns>
    public static (int SkuId, Order Order)[] Settle(
        IEnumerable<ProposedOrder> orders,
        SupplierBook suppliers,
        double? budget,
        PeriodCalendar calendar
    )
    {
        IGrouping<Account, ProposedOrder>[] accounts =
        [
            .. orders
                .GroupBy(each => new Account(each.Order.Supplier ?? "", each.Order.Location))
                .OrderBy(each => each.Key),
        ];
        SupplierProposals ProposalsOf(IGrouping<Account, ProposedOrder> account)
        {
            Load[] standing =
            [
                .. account
                    .Where(each => each is { Offer: null, Order.Quantity: > 0 })
                    .Select(each => each.Order.Load()),
            ];
            return new(
                suppliers.TermsOf(account.Key),
                [.. account.Select(each => each.Offer).OfType<(Item, LineOffer)>()],
                Fixed: standing.Length > 0 ? standing.Aggregate((sum, load) => sum + load) : null
            );
        }

        SettledLine[][] lines = SettleStep.Run(Array.ConvertAll(accounts, ProposalsOf), budget, calendar);
        IEnumerable<ProposedOrder> offering = accounts.SelectMany(account =>
            account.Where(each => each.Offer is not null)
        );
        return
        [
            .. offering.Zip(lines.SelectMany(ofAccount => ofAccount), (each, line) =>
                (each.SkuId, each.Order.With(line))
            ),
        ];
    }

    /// <summary>Each offer as its own policy proposed it, for where settling has failed.</summary>
    public static (int SkuId, Order Order)[] OneByOne(IEnumerable<ProposedOrder> orders)
    {
        static Order Alone(Order order) =>
            order with
            {
                Quantity = order.Alone ?? 0,
                Alone = null,
                Doubts = $"{order.Doubts} {OrderWarnings.NotSettled}".TrimStart(),
            };

        return [.. orders.Where(each => each.Offer is not null).Select(each => (each.SkuId, Alone(each.Order)))];
    }
}

using SkuGrid.Inventory.Joint;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Planning.Backtests;

/// <summary>The SKUs of a replay that must go through each period together.</summary>
/// <param name="Skus">By their index in the history.</param>
/// <param name="IsSettled">False for a SKU that orders by itself.</param>
internal sealed record ReplayGroup(int[] Skus, bool IsSettled)
{
    /// <summary>A budget makes one group of all.</summary>
    public static ReplayGroup[] Of(SalesHistory history, bool hasBudget)
    {
        IEnumerable<int> all = Enumerable.Range(0, history.Items.Count);
        if (hasBudget)
            return [new([.. all], IsSettled: true)];

        IEnumerable<ReplayGroup> GroupsOf(IGrouping<Account, int> account) =>
            history.Suppliers.AreJoint(account.Key)
                ? [new([.. account], IsSettled: true)]
                : account.Select(sku => new ReplayGroup([sku], IsSettled: false));
        return [.. all.GroupBy(sku => Account.Of(history.Items[sku])).SelectMany(GroupsOf)];
    }

    /// <summary>Settles the offers that its SKUs have made, and charges each order's delivery to its lines.</summary>
    public void Settle(ReplaySku[] skus, SalesHistory history, double? budget)
    {
        ProposedOrder Proposal(int sku) =>
            new(sku, skus[sku].Order) { Offer = skus[sku].Offer is { } offer ? (skus[sku].Item, offer) : null };

        foreach (
            (int sku, Order order) in ProposedOrder.Settle(
                Skus.Select(Proposal),
                history.Suppliers,
                budget,
                history.Calendar
            )
        )
        {
            skus[sku].Settle(order, history.Calendar);
        }

        IEnumerable<ReplaySku> ordering = Skus.Select(sku => skus[sku]).Where(sku => sku.Order.Quantity > 0);
        foreach (IGrouping<Account, ReplaySku> lines in ordering.GroupBy(sku => Account.Of(sku.Item)))
        {
            Load load = lines.Aggregate(default(Load), (sum, sku) => sum + sku.Order.Load());
            double share = history.Suppliers.TermsOf(lines.Key).CostOf(load) / lines.Count();
            foreach (ReplaySku sku in lines)
                sku.Shelf.ShareOfDelivery = share;
        }
    }
}

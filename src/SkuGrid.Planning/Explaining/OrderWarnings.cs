using SkuGrid.Planning.Items;

namespace SkuGrid.Planning.Explaining;

/// <summary>What in a period's orders a user should not miss.</summary>
internal static class OrderWarnings
{
    private static readonly Concern[] Concerns =
    [
        new(
            order => order.UsualSales is not null,
            "have an order far above their usual, after a leap in sales. "
                + "If that was a bulk sale or a slip, correct the sales and use --replan, or override the order"
        ),
        new(
            order => order.Overdue > 0,
            "have overdue deliveries, which still count as arriving now. "
                + "Chase them, or cancel them with an override or a new open_orders.csv"
        ),
        new(order => order.GivenUp > 0, "had overdue deliveries that are now given up, and may be ordered again"),
        new(
            order => order.InsteadOf is not null,
            "have demand too large or uneven for their own policy, and were ordered by fp3"
        ),
    ];

    public static IEnumerable<string> Of(IReadOnlyList<Order> orders)
    {
        foreach (Concern concern in Concerns)
        {
            SkuId[] found = [.. orders.Where(concern.AppliesTo).Select(order => order.Id())];
            if (found.Length > 0)
                yield return $"{SkuId.Several(found)}, {concern.Wording}.";
        }
    }

    private sealed record Concern(Func<Order, bool> AppliesTo, string Wording);
}

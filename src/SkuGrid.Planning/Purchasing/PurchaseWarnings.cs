using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using static System.FormattableString;

namespace SkuGrid.Planning.Purchasing;

/// <summary>What in a period's purchase orders a buyer should not miss.</summary>
internal static class PurchaseWarnings
{
    private const int MostExamples = 5;

    /// <param name="orders">The period's.</param>
    /// <param name="lapsed">The drafts that its tick has cancelled.</param>
    public static IEnumerable<string> Of(IReadOnlyList<PurchaseOrder> orders, IReadOnlyList<PurchaseOrder> lapsed)
    {
        PurchaseOrder[] live = [.. orders.Where(order => order.State != PurchaseState.Cancelled)];
        string?[] warnings =
        [
            About(lapsed, "were never approved, and no longer count as on their way"),
            About(
                live.Where(order => order.State == PurchaseState.Draft),
                "are drafts, which lapse at the next tick unless they are approved"
            ),
            About(live.Where(order => !order.MeetsMinimum), "do not reach their supplier's minimum"),
            About(live.Where(order => !order.FitsTrucks), "take more trucks than their supplier allows"),
        ];
        return warnings.OfType<string>();
    }

    public static IEnumerable<string> OfBudget(IReadOnlyList<Order> orders, double? budget)
    {
        const double Cent = 0.01;
        if (budget is not { } sum)
            yield break;

        SkuId[] unpriced =
        [
            .. orders.Where(order => order is { Quantity: > 0, Value: null }).Select(order => order.Id()),
        ];
        if (unpriced.Length > 0)
            yield return $"{SkuId.Several(unpriced)}, have no unit_cost, and are ordered outside the budget.";

        double value = orders.Sum(order => order.Quantity * order.UnitCost ?? 0);
        if (value > sum + Cent)
        {
            yield return Invariant(
                $"The orders come to {value:0.00}, over the budget of {sum:0.00}. Overrides and approved orders are never cut."
            );
        }
    }

    private static string? About(IEnumerable<PurchaseOrder> orders, string what)
    {
        string[] names = [.. orders.Select(order => $"{order.Number} to {order.Account()}")];
        return names.Length == 0
            ? null
            : $"{names.Length} purchase order(s), such as {string.Join(", ", names.Take(MostExamples))}, {what}.";
    }
}

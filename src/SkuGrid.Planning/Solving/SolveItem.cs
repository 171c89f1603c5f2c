using SkuGrid.Inventory;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using static SkuGrid.Planning.Refusals.OptionChecks;

namespace SkuGrid.Planning.Solving;

/// <summary>A request as a SKU's settings, so that the same combinations are refused in both.</summary>
internal static class SolveItem
{
    /// <summary>The settings under the goal's default policy.</summary>
    public static Item Of(SolveRequest request, Demand demand, Goal goal)
    {
        var item = new Item
        {
            Id = default,
            HoldingCost = request.HoldingCost,
            ShelfLife = request.ShelfLife,
            WasteCost = request.WasteCost,
            FifoShare = request.FifoShare,
            GoalKind = goal.Kind,
            GoalValue = goal.Value,
            Divisible = !demand.IsWhole,
            OrderCost = Optional(request.OrderCost, "--order-cost"),
            PackSize = Optional(request.PackSize, "--pack-size"),
            MinOrder = Optional(request.MinOrder, "--min-order"),
            MaxStock = Optional(request.MaxStock, "--max-stock"),
        };
        Check(item);
        return item;
    }

    /// <summary>Refuses a policy that does not go with the item's other settings.</summary>
    public static void CheckPolicy(Item item, NamedPolicy policy)
    {
        if (policy == NamedPolicy.ContinuousReview)
            throw new InputException("--policy", $"{policy} needs --demand {SolveDemand.CompoundPoisson}.");
        Check(item with { Policy = policy });
    }

    /// <summary>Refuses the options that only lost sales under periodic review take.</summary>
    public static void RefuseLostSalesOptions(SolveRequest request, string cause) =>
        Absent(cause, ("--cap", request.Cap), ("--reorder-point", request.ReorderPoint), ("--exact", request.Exact));

    private static void Check(Item item)
    {
        if (ItemChecks.ObjectionTo(item) is not { } objection)
            return;

        string option = "--" + objection.Column.Replace('_', '-');
        throw new InputException(option, objection.Cause);
    }

    private static double? Optional(double? value, string option) => value is null or 0 ? null : Bounded(value, option);
}

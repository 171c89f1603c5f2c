using SkuGrid.Inventory;
using static SkuGrid.Planning.SolveChecks;

namespace SkuGrid.Planning;

/// <summary>A request as a SKU's settings, so that the same combinations are refused in both.</summary>
internal static class SolveItem
{
    /// <summary>The settings under the goal's default policy.</summary>
    public static Item Of(SolveRequest request, Demand demand, Goal goal)
    {
        var item = new Item
        {
            Id = default,
            GoalKind = goal.Kind,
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
    public static void CheckPolicy(Item item, string policy)
    {
        if (policy == Policies.ContinuousReview)
            throw new InputException("--policy", $"{policy} needs --demand {SolveDemand.CompoundPoisson}.");
        Check(item with { Policy = policy });
    }

    private static void Check(Item item)
    {
        if (Policies.Objection(item) is not { } objection)
            return;

        string option = "--" + objection.Column.Replace('_', '-');
        throw new InputException(option, objection.Cause);
    }

    private static double? Optional(double? value, string option) => value is null or 0 ? null : Bounded(value, option);
}

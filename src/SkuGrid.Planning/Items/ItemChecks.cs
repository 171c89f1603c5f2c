using SkuGrid.Inventory;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Planning.Items;

/// <summary>Why an item's settings make no sense together, with the column of items.csv at fault.</summary>
internal sealed record Objection(string Column, string Cause);

/// <summary>Which settings go with which.</summary>
internal static class ItemChecks
{
    private const string NeedsWholeUnits = "counts whole units, and this demand is not whole.";

    /// <summary>The first thing that is wrong with the item; null if nothing is.</summary>
    public static Objection? ObjectionTo(Item item) =>
        ToTimes(item)
        ?? ToCosts(item)
        ?? ToShelfLife(item)
        ?? ToKin(item)
        ?? ToPolicy(item)
        ?? ToParameter(item)
        ?? ToCustomerSettings(item)
        ?? ToFractions(item)
        ?? ToShelfLimit(item);

    /// <summary>Whether the item has an order cost that its policy pays without ordering less often.</summary>
    public static bool IgnoresOrderCost(Item item)
    {
        NamedPolicy policy = item.PolicyOrDefault();
        bool weighsIt =
            item.TakesBackorders() || policy == NamedPolicy.Fresh || policy.ForLostSales is { WeighsOrderCost: true };
        return item.OrderCost > 0 && !weighsIt;
    }

    private static Objection? ToTimes(Item item)
    {
        string cause = $"it comes to more than {Projection.MaxLeadTime} periods.";
        if (item.LeadTime > Projection.MaxLeadTime)
            return new("lead_time", cause);
        return item.ReviewPeriod > Projection.MaxLeadTime ? new("review_period", cause) : null;
    }

    private static Objection? ToCosts(Item item)
    {
        bool weighsMoney = item.GoalKind is GoalKind.LostSaleCost or GoalKind.BackorderCost || item.OrderCost > 0;
        if (!weighsMoney || !item.LacksHoldingCost())
            return null;
        return new(
            "holding_cost",
            $"'{item.Id}' has other costs, so it needs this one too. Or give its unit_cost, or --holding-cost."
        );
    }

    private static Objection? ToShelfLife(Item item)
    {
        if (item.ShelfLife is null)
        {
            return item.HoldingCost > 0
                ? null
                : new("holding_cost", "it must be above 0, unless the item has a shelf_life.");
        }
        if (item.TakesBackorders())
            return new("shelf_life", "it is for demand that is lost, so it does not go with a backorder cost.");
        return item is { HoldingCost: 0, WasteCost: 0 }
            ? new("waste_cost", "if neither holding nor waste costs anything, no order would be too large.")
            : null;
    }

    private static Objection? ToKin(Item item)
    {
        const string Cause = "it must name another SKU.";
        if (item.Replaces is { } old && old == item.Id.Sku)
            return new("replaces", Cause);
        return item.Like is { } like && like == item.Id.Sku ? new("like", Cause) : null;
    }

    private static Objection? ToPolicy(Item item)
    {
        NamedPolicy policy = item.PolicyOrDefault();
        string? cause = item.TakesBackorders() ? WhyNotForBackorders(policy) : WhyNotForLostSales(policy, item);
        return cause is null ? null : new("policy", $"{policy.Name} {cause}");
    }

    private static string? WhyNotForBackorders(NamedPolicy policy)
    {
        if (policy.ForBackorders is not null)
            return null;
        string choices = string.Join(", ", BalancingPolicy.All.Select(choice => choice.Name));
        return "is for lost sales. With a backorder cost, give an empty policy for the default, "
            + $"or choose from {choices}.";
    }

    private static string? WhyNotForLostSales(NamedPolicy policy, Item item)
    {
        if (policy == NamedPolicy.ContinuousReview)
            return item.Divisible ? NeedsWholeUnits : null;
        if (policy == NamedPolicy.Fresh)
            return item.ShelfLife is null ? "needs a shelf life." : null;
        if (policy == NamedPolicy.LowEw)
            return "is only there to be compared with, in solve with --shelf-life.";
        if (policy.ForLostSales is not { } family)
            return "is for demand that waits, so it needs a backorder cost.";
        if (family.Needs is { } needed && needed != item.GoalKind)
            return needed == GoalKind.FillRate ? "needs a fill rate." : "needs a lost-sale cost.";
        if (family == PolicyFamily.ConstantOrder && item.Rules().Smallest > 0)
            return "needs a supplier who sells any quantity, without packs or a minimum.";
        return family == PolicyFamily.Optimal ? WhyNotOptimal(item) : null;
    }

    private static string? WhyNotOptimal(Item item)
    {
        if (item.Divisible)
            return NeedsWholeUnits;
        if (item.GoalKind == GoalKind.NonStockout)
            return "needs a lost-sale cost or a fill rate.";
        return item.MaxStock is null ? null : "is not defined for a shelf with a limit.";
    }

    // Each policy knows its own range, so it is asked by being given the value.
    private static Objection? ToParameter(Item item)
    {
        if (item.PolicyParameter is not { } parameter)
            return null;

        NamedPolicy policy = item.PolicyOrDefault();
        if (policy == NamedPolicy.Fresh)
            return new("policy_parameter", $"{policy} has none. Name the policy whose parameter this is.");
        try
        {
            if (item.TakesBackorders())
                policy.ForBackorders?.With(parameter);
            else
                policy.ForLostSales?.WithParameter(parameter);
            return null;
        }
        catch (ArgumentException error)
        {
            return new("policy_parameter", OptionChecks.Cause(error));
        }
    }

    private static Objection? ToCustomerSettings(Item item)
    {
        if (item.ReviewsContinuously() || (item.OrderSize is null && item.Rejection is null))
            return null;
        string column = item.OrderSize is null ? "rejection" : "order_size";
        return new(column, $"only the policy {NamedPolicy.ContinuousReview} takes it.");
    }

    private static Objection? ToFractions(Item item)
    {
        const string MustBeWhole = "it must be a whole number, unless the item is divisible.";
        if (item.Divisible)
            return null;
        if (item.PackSize % 1 > 0)
            return new("pack_size", MustBeWhole);
        return item.MinOrder % 1 > 0 ? new("min_order", MustBeWhole) : null;
    }

    private static Objection? ToShelfLimit(Item item)
    {
        double smallestOrder = Math.Max(item.Rules().Smallest, item.Divisible ? 0 : 1);
        return item.MaxStock < smallestOrder
            ? new("max_stock", "the smallest order that is allowed would not fit, so nothing could ever be ordered.")
            : null;
    }
}

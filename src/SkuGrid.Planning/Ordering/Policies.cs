using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>Every policy that a SKU can have, and what each goes with.</summary>
internal static class Policies
{
    /// <summary>Base-stock for compound Poisson demand.</summary>
    public const string ContinuousReview = "continuous-review";

    public static IReadOnlyList<string> Names { get; } =
        [.. PolicyFamily.All.Select(family => family.Name).Append(ContinuousReview).Union(BalancingPolicy.All.Select(policy => policy.Name))];

    /// <summary>The name as it is listed, whatever its case and punctuation; or null.</summary>
    public static string? Named(string name) => Names.FirstOrDefault(known => Letters(known) == Letters(name));

    public static string Unknown(string name) => $"'{name}' is not a policy. Choose from {string.Join(", ", Names)}.";

    /// <summary>With backorders, the myopic level is what base-stock means.</summary>
    public static BalancingPolicy? ForBackorders(string name) => name == PolicyFamily.BaseStock.Name ? BalancingPolicy.Myopic : BalancingPolicy.Named(name);

    /// <summary>Why the item's settings make no sense together, with the column at fault; null if they do.</summary>
    public static (string Column, string Cause)? Objection(Item item) =>
        PolicyObjection(item) is { } cause ? ("policy", $"{item.PolicyName()} {cause}")
        : ParameterObjection(item) is { } wrong ? ("policy_parameter", wrong)
        : item.Policy != ContinuousReview && (item.OrderSize is not null || item.Rejection is not null)
            ? (item.OrderSize is null ? "rejection" : "order_size", $"only the policy {ContinuousReview} takes it.")
        : !item.Divisible && (item.PackSize % 1 > 0 || item.MinOrder % 1 > 0)
            ? (item.PackSize % 1 > 0 ? "pack_size" : "min_order", "it must be a whole number, unless the item is divisible.")
        : item.MaxStock < Math.Max(item.Rules().Smallest, item.Divisible ? 0 : 1)
            ? ("max_stock", "the smallest order that is allowed would not fit, so nothing could ever be ordered.")
        : null;

    /// <summary>Whether the item has an order cost that its policy pays without ordering less often.</summary>
    public static bool IgnoresOrderCost(Item item) => item.OrderCost > 0 && !item.TakesBackorders() && PolicyFamily.Named(item.PolicyName())?.WeighsOrderCost != true;

    /// <summary>An engine's refusal of an argument, as the rest of a sentence.</summary>
    public static string Cause(ArgumentException error) => error.Message.Split(" (Parameter")[0] is var cause && char.IsLower(cause[1]) ? char.ToLowerInvariant(cause[0]) + cause[1..] : cause;

    private static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private static string? PolicyObjection(Item item) => (item.PolicyName(), PolicyFamily.Named(item.PolicyName())) switch
    {
        (var name, _) when item.TakesBackorders() => ForBackorders(name) is null
            ? $"is for lost sales. With a backorder cost, give an empty policy for the default, or choose from {string.Join(", ", BalancingPolicy.All.Select(policy => policy.Name))}."
            : null,
        (ContinuousReview, _) => item.Divisible ? "counts whole units, and this demand is not whole." : null,
        (_, null) => "is for demand that waits, so it needs a backorder cost.",
        (_, { Needs: { } kind }) when kind != item.GoalKind => $"needs a {(kind == GoalKind.FillRate ? "fill rate" : "lost-sale cost")}.",
        (_, ConstantOrderFamily) when item.Rules().Smallest > 0 => "needs a supplier who sells any quantity, without packs or a minimum.",
        (_, OptimalFamily) => item.Divisible ? "counts whole units, and this demand is not whole."
            : item.GoalKind == GoalKind.NonStockout ? "needs a lost-sale cost or a fill rate."
            : item.MaxStock is not null ? "is not defined for a shelf with a limit." : null,
        _ => null,
    };

    private static string? ParameterObjection(Item item)
    {
        try
        {
            _ = item.PolicyParameter is not { } value || item.Policy == ContinuousReview ? null
                : item.TakesBackorders() ? ForBackorders(item.PolicyName())?.With(value)
                : (object?)PolicyFamily.Named(item.PolicyName())?.WithParameter(value);
            return null;
        }
        catch (ArgumentException error)
        {
            return Cause(error);
        }
    }
}

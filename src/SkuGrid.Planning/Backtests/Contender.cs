using SkuGrid.Inventory;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Planning.Backtests;

/// <summary>
/// What places the orders in a replay: a rule of thumb, one policy for all, or each item's own policy.
/// </summary>
internal sealed record Contender
{
    private const string TrustingName = "stated-lead-times";

    private Contender(NamedPolicy? policy, RuleOfThumb? rule)
    {
        Policy = policy;
        Rule = rule;
    }

    public static Contender OwnPolicies { get; } = new(null, null);

    /// <summary>The same, by a planner who takes every delivery to come when it is due.</summary>
    public static Contender Trusting { get; } = new(null, null) { TrustsLeadTimes = true };

    public static IReadOnlyList<string> Names { get; } =
    [.. NamedPolicy.Names, TrustingName, .. RuleOfThumb.All.Select(rule => rule.Name)];

    /// <summary>What the items' own policies are compared with, unless others are asked for.</summary>
    public static IReadOnlyList<Contender> Usual { get; } =
    [Of(NamedPolicy.Of(PolicyFamily.Pil)), Of(NamedPolicy.Of(PolicyFamily.BaseStock)), .. RuleOfThumb.All.Select(Of)];

    public NamedPolicy? Policy { get; }

    public RuleOfThumb? Rule { get; }

    public bool TrustsLeadTimes { get; private init; }

    /// <summary>Gives the items other settings for this replay.</summary>
    public Func<Item, Item> Edit { get; init; } = item => item;

    /// <summary>Null for the items' own policies.</summary>
    public string? Name => TrustsLeadTimes ? TrustingName : Policy?.Name ?? Rule?.Name;

    public static Contender Of(NamedPolicy policy) => new(policy, null);

    public static Contender Of(RuleOfThumb rule) => new(null, rule);

    public static Contender Named(string name)
    {
        if (NamedPolicy.Find(name) is { } policy)
            return Of(policy);
        if (TrustingName.Equals(name, StringComparison.OrdinalIgnoreCase))
            return Trusting;
        if (RuleOfThumb.All.FirstOrDefault(known => known.IsCalled(name)) is { } rule)
            return Of(rule);
        throw new InputException("--policy", $"'{name}' is not a policy. Choose from {string.Join(", ", Names)}.");
    }

    /// <summary>Why the item cannot have this policy; null if it can.</summary>
    public string? ObjectionTo(Item item)
    {
        if (Rule == RuleOfThumb.BestSafetyStock && !RuleOfThumb.HasCostOfShortage(item))
            return $"{Name} needs a cost of shortage to find the best z by.";
        return Policy is null ? null : ItemChecks.ObjectionTo(WithPolicy(item))?.Cause;
    }

    /// <summary>The item under this policy, or under its own where this one does not suit it.</summary>
    public Item AppliedTo(Item item) => Edit(ObjectionTo(item) is null ? WithPolicy(item) : item);

    private Item WithPolicy(Item item)
    {
        if (Policy is null || Policy == item.PolicyOrDefault())
            return item;
        return item with { Policy = Policy, PolicyParameter = null, OrderSize = null, Rejection = null };
    }
}

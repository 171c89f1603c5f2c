using SkuGrid.Inventory.Backorders;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory;

/// <summary>
/// A policy for a <see cref="BackorderSystem"/>. It weighs the holding of an order's units, until they are sold,
/// against the backlog of its arrival period (Hurley et al., New Policies for Stochastic Inventory Control Models).
/// </summary>
public sealed record BalancingPolicy
{
    private const string MinimizingK = "minimizing-k";

    private readonly LevelRule rule;

    private BalancingPolicy(string name, LevelRule rule, double? parameter = null)
    {
        Name = name;
        this.rule = rule;
        Parameter = parameter;
    }

    /// <summary>The position to order up to, from the position before ordering.</summary>
    private delegate double LevelRule(BacklogOutlook outlook, double position, double parameter);

    /// <summary>
    /// Truncated surplus-balancing: only the holding of units above the minimizing level is weighed against the
    /// backlog. It leaves less dead stock than <see cref="Myopic"/> when the forecast falls.
    /// </summary>
    public static BalancingPolicy SurplusBalancing { get; } =
        new("surplus-balancing", (outlook, position, _) => BalancingLevels.Surplus(outlook, position));

    /// <summary>The level with the least expected cost in the arrival period. With steady demand it is best.</summary>
    public static BalancingPolicy Myopic { get; } = new("myopic", (outlook, _, _) => outlook.MyopicLevel);

    /// <summary>The level with the least cost if holding counts until the units are sold.</summary>
    public static BalancingPolicy Minimizing { get; } = new("minimizing", (outlook, _, _) => outlook.MinimizingLevel);

    /// <summary>Every policy.</summary>
    public static IReadOnlyList<BalancingPolicy> All { get; } =
    [
        SurplusBalancing,
        new("pure-surplus-balancing", (outlook, position, _) => BalancingLevels.PureSurplus(outlook, position)),
        Myopic,
        Minimizing,
        new(MinimizingK, (outlook, _, k) => BalancingLevels.Minimizing(outlook, k), parameter: 2),
        new("minimizing-k-fin", (outlook, _, _) => BalancingLevels.FinalRunOut(outlook)),
        new("minimizing-k-mar", (outlook, position, _) => BalancingLevels.MarginalRunOut(outlook, position)),
        new("minimizing-k-tot", (outlook, _, _) => BalancingLevels.TotalRunOut(outlook)),
        new("dual-balancing", (outlook, position, _) => BalancingLevels.Dual(outlook, position)),
        new("interval-constrained", (outlook, position, _) => BalancingLevels.Weighted(outlook, position, beta: 1)),
        new("balancing-beta", BalancingLevels.Weighted, parameter: 2),
        new("balancing-beta-myo", (outlook, position, _) => BalancingLevels.WeightedAsMyopic(outlook, position)),
    ];

    /// <summary>The name used in files and on the command line.</summary>
    public string Name { get; internal init; }

    /// <summary>The k of <c>minimizing-k</c> or the β of <c>balancing-beta</c>; null for the others.</summary>
    public double? Parameter { get; private init; }

    /// <summary>The policy of an item that names none.</summary>
    internal static BalancingPolicy Default => SurplusBalancing;

    /// <summary>The policy of that name, in any case, or null.</summary>
    public static BalancingPolicy? Named(string name) =>
        All.FirstOrDefault(policy => policy.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The same policy with another k, in periods from 1, or another β, above 0.</summary>
    /// <exception cref="ArgumentException">The value is out of range, or the policy has no parameter.</exception>
    public BalancingPolicy WithParameter(double parameter)
    {
        if (Parameter is null)
            throw new ArgumentException($"{Name} has no parameter.", nameof(parameter));
        if (Name == MinimizingK && parameter < 1)
            throw new ArgumentException("k must be 1 or more.", nameof(parameter));
        return this with { Parameter = Require.Positive(parameter) };
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <inheritdoc cref="WithParameter"/>
    internal BalancingPolicy With(double parameter) => WithParameter(parameter);

    /// <summary>The position to order up to, which need not be whole.</summary>
    internal double OrderUpTo(BacklogOutlook outlook, double position) =>
        Math.Max(position, rule(outlook, position, Parameter ?? 0));
}

namespace SkuGrid.Inventory;

/// <summary>What a policy's main parameter sets.</summary>
internal enum Aim
{
    Position,
    NonStockout,
    ProjectedStock,
    Quantity,

    /// <summary>The policy is a table, without a parameter.</summary>
    None,
}

/// <summary>A kind of lost-sales policy, with its parameters left open for <see cref="Solver.Tune"/> to set.</summary>
public abstract class PolicyFamily
{
    private protected PolicyFamily(string name) => Name = name;

    /// <summary>The family of <see cref="Fp3Policy"/>. Under an order cost, each order also gets a batch.</summary>
    public static PolicyFamily Fp3 { get; } = new Fp3Family("fp3");

    /// <summary>The family of <see cref="PilPolicy"/>. Under an order cost, each order also gets a batch.</summary>
    public static PolicyFamily Pil { get; } = new PilFamily("pil");

    /// <summary>The family of <see cref="BaseStockPolicy"/>, also written (R,S).</summary>
    public static PolicyFamily BaseStock { get; } = new BaseStockFamily();

    /// <summary>The family of <see cref="CappedBaseStockPolicy"/>.</summary>
    public static PolicyFamily CappedBaseStock { get; } = new CappedBaseStockFamily();

    /// <summary>The family of <see cref="ConstantOrderPolicy"/>.</summary>
    public static PolicyFamily ConstantOrder { get; } = new ConstantOrderFamily();

    /// <summary>The family of <see cref="MinMaxPolicy"/>.</summary>
    public static PolicyFamily MinMax { get; } = new MinMaxFamily();

    /// <summary>The order with the least expected cost in its arrival period, which is FP3 with the target p / (p + h).</summary>
    public static PolicyFamily Myopic { get; } = new FormulaFamily("myopic", GoalKind.LostSaleCost, Fp3, system => new Fp3Policy(system.CostRatio / (system.CostRatio + 1)));

    /// <summary>The best of all policies, by value iteration. It needs whole-number demand and a state space that fits.</summary>
    public static PolicyFamily Optimal { get; } = new OptimalFamily();

    /// <summary>Every family.</summary>
    public static IReadOnlyList<PolicyFamily> All { get; } =
    [
        Fp3, Pil, BaseStock, CappedBaseStock, ConstantOrder, MinMax, Myopic, Optimal,
        new HeuristicFp3Family(),
        new Fp3Family("fp3-backward", Recursion.Backward),
        new Fp3Family("fp3-forward", Recursion.Forward),
        new PilFamily("pil-backward", Recursion.Backward),
        new PilFamily("pil-forward", Recursion.Forward),
        new FormulaFamily("pil-backorder", GoalKind.LostSaleCost, Pil, system => new PilPolicy(Math.Max(0, BackorderSystem.Like(system).BestLevel - system.LeadTime * system.Demand.Mean))),
        .. FillRateLevels.Families(BaseStock),
        .. FillRateMinMax.Families(),
    ];

    /// <summary>The name used in files and on the command line.</summary>
    public string Name { get; }

    /// <summary>Whether an order cost makes it order less often. The others just pay it.</summary>
    internal virtual bool WeighsOrderCost => false;

    internal virtual Aim Aim => Aim.Position;

    /// <summary>The one kind of goal that it is defined for, if there is only one.</summary>
    internal virtual GoalKind? Needs => null;

    /// <summary>The family of that name, in any case, or null.</summary>
    public static PolicyFamily? Named(string name) => All.FirstOrDefault(family => family.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The member with this parameter: a probability for FP3, otherwise a number of units.</summary>
    /// <exception cref="ArgumentException">The value is out of range, or one parameter does not fix a member.</exception>
    public virtual Policy WithParameter(double parameter) => throw new ArgumentException($"One number does not fix {Name}.", nameof(parameter));

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal abstract Policy Best(LostSalesSystem system, CancellationToken cancellation);
}

/// <summary>A family whose member follows from the system at once, with no search to share or store.</summary>
internal sealed class FormulaFamily(string name, GoalKind needs, PolicyFamily? kin, Func<LostSalesSystem, Policy> formula) : PolicyFamily(name)
{
    internal override GoalKind? Needs => needs;

    internal override Aim Aim => kin?.Aim ?? Aim.Position;

    // Those without a one-parameter kin are the (R,s,S) approximations.
    internal override bool WeighsOrderCost => kin is null;

    public override Policy WithParameter(double parameter) => kin?.WithParameter(parameter) ?? base.WithParameter(parameter);

    internal override Policy Best(LostSalesSystem system, CancellationToken cancellation) => formula(system);
}

using SkuGrid.Inventory.Families;
using SkuGrid.Inventory.Projections;

namespace SkuGrid.Inventory;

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

    /// <summary>
    /// The order with the least expected cost in its arrival period, which is FP3 with the target p / (p + h).
    /// </summary>
    public static PolicyFamily Myopic { get; } = FormulaFamilies.Myopic(Fp3);

    /// <summary>
    /// The best of all policies, by value iteration. It needs whole-number demand and a state space that fits.
    /// </summary>
    public static PolicyFamily Optimal { get; } = new OptimalFamily();

    /// <summary>Every family.</summary>
    public static IReadOnlyList<PolicyFamily> All { get; } =
    [
        Fp3,
        Pil,
        BaseStock,
        CappedBaseStock,
        ConstantOrder,
        MinMax,
        Myopic,
        Optimal,
        new HeuristicFp3Family(),
        new Fp3Family("fp3-backward", Recursion.Backward),
        new Fp3Family("fp3-forward", Recursion.Forward),
        new PilFamily("pil-backward", Recursion.Backward),
        new PilFamily("pil-forward", Recursion.Forward),
        FormulaFamilies.PilFromBackorders(Pil),
        .. FormulaFamilies.BaseStockForFillRate(BaseStock),
        .. FormulaFamilies.MinMaxForFillRate(),
    ];

    /// <summary>The name used in files and on the command line.</summary>
    public string Name { get; }

    /// <summary>Whether an order cost makes it order less often. The others just pay it.</summary>
    internal virtual bool WeighsOrderCost => false;

    internal virtual Aim Aim => Aim.Position;

    /// <summary>The one kind of goal that it is defined for, if there is only one.</summary>
    internal virtual GoalKind? Needs => null;

    /// <summary>The family of that name, in any case, or null.</summary>
    public static PolicyFamily? Named(string name) =>
        All.FirstOrDefault(family => family.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The member with this parameter: a probability for FP3, otherwise a number of units.</summary>
    /// <exception cref="ArgumentException">The value is out of range, or one number does not fix a member.</exception>
    public virtual Policy WithParameter(double parameter) =>
        throw new ArgumentException($"One number does not fix {Name}.", nameof(parameter));

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>Whether it weighs the order cost, and that cost is so high that ordering never pays.</summary>
    internal bool NeverOrders(LostSalesSystem system) => WeighsOrderCost && system.NeverPays;

    /// <summary>The cheapest member or, under a service target, the cheapest that meets it.</summary>
    internal abstract Policy Best(LostSalesSystem system, CancellationToken cancellation);
}

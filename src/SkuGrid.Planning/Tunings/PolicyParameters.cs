using SkuGrid.Inventory;
using SkuGrid.Inventory.Exact;
using SkuGrid.Inventory.Policies;
using static System.FormattableString;

namespace SkuGrid.Planning.Tunings;

/// <summary>A policy's parameters, under the names that users see.</summary>
/// <param name="Target">FP3's probability, PIL's level, or a balancing policy's k or β.</param>
/// <param name="Level">The position to order up to.</param>
/// <param name="ReorderPoint">The position at or below which min-max orders.</param>
/// <param name="Cap">The largest order.</param>
/// <param name="Quantity">The constant order.</param>
/// <param name="Batch">What is added to every order, because of an order cost.</param>
/// <param name="Penalty">The cost of a lost sale for which the optimal policy was found.</param>
internal sealed record PolicyParameters(
    double? Target = null,
    double? Level = null,
    double? ReorderPoint = null,
    double? Cap = null,
    double? Quantity = null,
    double? Batch = null,
    double? Penalty = null
)
{
    /// <summary>BSP-low-EW's level with nothing on hand or on order.</summary>
    public double? LevelWhenEmpty { get; init; }

    /// <summary>The position from which its other level holds.</summary>
    public double? Breakpoint { get; init; }

    public static PolicyParameters Of(Policy policy) =>
        policy switch
        {
            Fp3Policy fp3 => new(Target: fp3.Target),
            PilPolicy pil => new(Target: pil.Level),
            BaseStockPolicy baseStock => new(Level: baseStock.Level),
            CappedBaseStockPolicy capped => new(Level: capped.Level, Cap: capped.Cap),
            ConstantOrderPolicy constant => new(Quantity: constant.Quantity),
            MinMaxPolicy minMax => new(Level: minMax.Level, ReorderPoint: minMax.ReorderPoint),
            BatchedPolicy batched => Of(batched.Inner) with { Batch = batched.Batch },
            ApproximatePolicy approximate => Of(approximate.Inner),
            OptimalPolicy { Penalty: > 0 } optimal => new(Penalty: optimal.Penalty),
            _ => new(),
        };

    /// <summary>Those that are set, as in "reorder point 12, level 20".</summary>
    public override string ToString()
    {
        string?[] parts =
        [
            Describe("target", Target),
            Describe("reorder point", ReorderPoint),
            Describe("level", Level),
            Describe("from", Breakpoint),
            Describe("when empty", LevelWhenEmpty),
            Describe("cap", Cap),
            Describe("quantity", Quantity),
            Describe("batch", Batch),
            Describe("penalty", Penalty),
        ];
        return string.Join(", ", parts.Where(part => part is not null));
    }

    private static string? Describe(string name, double? value) =>
        value switch
        {
            null => null,
            < 1 => Invariant($"{name} {value:0.####}"),
            _ => Invariant($"{name} {value:0.##}"),
        };
}

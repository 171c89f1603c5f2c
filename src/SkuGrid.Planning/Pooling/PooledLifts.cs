using SkuGrid.Planning.Items;
using SkuGrid.Planning.Lifts;

namespace SkuGrid.Planning.Pooling;

/// <summary>What is learned of promotions and events across all SKUs.</summary>
/// <param name="Kinds">The kinds of promotion that have a coefficient of their own.</param>
/// <param name="Coefficients">By node: those of promotions and price.</param>
/// <param name="Events">By node: the factors that it adds to those of the nodes above it.</param>
internal sealed record PooledLifts(
    string[] Kinds,
    Dictionary<string, float[]> Coefficients,
    Dictionary<string, Dictionary<string, float>> Events
)
{
    public static PooledLifts None { get; } = new([], [], []);

    public bool IsEmpty => Coefficients.Count + Events.Count == 0;

    public LiftPrior For(Item item)
    {
        if (IsEmpty)
            return LiftPrior.Default;

        string[] lineage = [.. Pool.Lineage(item)];
        string? nearest = lineage.LastOrDefault(Coefficients.ContainsKey);
        return new(
            Kinds,
            nearest is null ? LiftPrior.Default.Coefficients : Coefficients[nearest],
            IsOfSameProduct: nearest == lineage[^1],
            [.. lineage.Where(Events.ContainsKey).Select(node => Events[node])]
        );
    }
}

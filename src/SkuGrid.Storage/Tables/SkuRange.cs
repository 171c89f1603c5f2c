using System.Numerics;

namespace SkuGrid.Storage;

/// <summary>The SKUs whose ids lie above one number, through another.</summary>
internal readonly record struct SkuRange(int AfterId, int LastId)
{
    // A fleet is split into about so many parts, unless those would be smaller or larger than is worth it.
    private const int PartsAimedFor = 64;
    private const int SmallestPart = 256;
    private const int LargestPart = 16_384;

    public int Count => LastId - AfterId;

    /// <summary>
    /// The parts of a fleet. They do not depend on the number of nodes, so sums are always made in the same order. They
    /// change only when the fleet doubles, so a SKU is ticked on the same node from day to day.
    /// </summary>
    public static SkuRange[] PartsOf(int skus)
    {
        int aimedSize = (int)BitOperations.RoundUpToPowerOf2((uint)(skus / PartsAimedFor));
        return [.. new SkuRange(AfterId: 0, skus).InPiecesOf(Math.Clamp(aimedSize, SmallestPart, LargestPart))];
    }

    public IEnumerable<SkuRange> InPiecesOf(int size)
    {
        for (int afterId = AfterId; afterId < LastId; afterId += size)
            yield return new(afterId, Math.Min(LastId, afterId + size));
    }
}

namespace SkuGrid.Planning.Tunings;

/// <summary>What was tuned for a <see cref="TuningKey"/>.</summary>
/// <param name="Key">The key's name.</param>
/// <param name="Safety">The first of the policy's two factors.</param>
/// <param name="Second">The second.</param>
/// <param name="Table">The optimal policy's orders, which it has in place of factors.</param>
internal sealed record Tuning(string Key, double Safety, double Second = 0, ushort[]? Table = null);

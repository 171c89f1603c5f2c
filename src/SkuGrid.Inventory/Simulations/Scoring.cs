namespace SkuGrid.Inventory.Simulations;

/// <summary>What a simulated period is charged.</summary>
internal enum Scoring
{
    /// <summary>The expected cost of its order's arrival period, sampled where the projection is approximate.</summary>
    Unbiased,

    /// <summary>
    /// The same by the projection alone. That is smoother, so better for finding a minimum, but may be biased.
    /// </summary>
    Projected,

    /// <summary>Its own cost, given the stock that it starts with. This is noisier, and needs no projection.</summary>
    Realised,
}

namespace SkuGrid.Contracts;

/// <summary>What an unfinished tick is doing, and how far that has come.</summary>
/// <param name="Name">
/// <c>learning</c> while the seasons that SKUs share are learned from all sales, which most ticks skip; then
/// <c>planning</c>, which includes tuning.
/// </param>
/// <param name="Done">The steps done. In planning a step is a SKU.</param>
/// <param name="Total">The steps of this phase.</param>
/// <param name="SecondsLeft">An estimate for this phase; null until its pace shows.</param>
[GenerateSerializer]
[Immutable]
[Alias("run-phase")]
public sealed record RunPhase(
    [property: Id(0)] string Name,
    [property: Id(1)] long Done,
    [property: Id(2)] long Total,
    [property: Id(3)] int? SecondsLeft
);

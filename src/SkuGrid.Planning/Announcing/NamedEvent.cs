namespace SkuGrid.Planning.Announcing;

/// <summary>One day of a holiday or a local event.</summary>
/// <param name="Date">The day.</param>
/// <param name="Name">Days of the same name are taken to have the same effect.</param>
/// <param name="Location">Empty for all.</param>
internal readonly record struct NamedEvent(DateOnly Date, string Name, string Location);

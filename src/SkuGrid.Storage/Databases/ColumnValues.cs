namespace SkuGrid.Storage;

/// <summary>One column of some rows that are inserted together.</summary>
/// <param name="Name">Goes into the statement as it is, so it must never be a user's text.</param>
/// <param name="Values">One for each row.</param>
internal readonly record struct ColumnValues(string Name, Array Values);

namespace SkuGrid.Files;

/// <summary>A table's rows as text, read once from top to bottom.</summary>
internal interface IRowSource : IDisposable
{
    /// <summary>The line on which the current row begins, from 1.</summary>
    int Line { get; }

    /// <summary>The number of cells in the current row.</summary>
    int Count { get; }

    string this[int column] { get; }

    bool Read();

    /// <summary>The cell's value, where the file holds it as a number and not as text.</summary>
    double? NumberAt(int column) => null;

    /// <summary>
    /// Whether the row leaves a column out altogether, as an object of JSON can, which differs from leaving it empty.
    /// </summary>
    bool Omits(int column) => false;
}

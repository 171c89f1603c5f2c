namespace SkuGrid.Files;

/// <summary>A table's rows as text, read once from top to bottom.</summary>
internal interface IRowSource : IDisposable
{
    /// <summary>The line on which the current row begins, from 1.</summary>
    int Line { get; }

    int Count { get; }

    string this[int column] { get; }

    bool Read();

    /// <summary>Whether the row leaves a column out altogether, as an object of JSON can, which differs from leaving it empty.</summary>
    bool Omits(int column) => false;
}

/// <summary>A table that can be read more than once, since one value's meaning may depend on those after it.</summary>
internal interface ITableSource
{
    /// <summary>The name that messages use.</summary>
    string Name { get; }

    /// <summary>Each way that the table might be split into cells, the likeliest first.</summary>
    IEnumerable<Dialect> Dialects(ReadOptions options, Action<string> warn);
}

/// <param name="Description">How the table is read, in words.</param>
/// <param name="UsualMark">The decimal mark that goes with this dialect, if one does.</param>
/// <param name="Open">Starts reading at the top.</param>
/// <param name="Escaped">Whether text may carry the apostrophe that keeps a spreadsheet from running it.</param>
internal sealed record Dialect(string Description, DecimalMark? UsualMark, Func<IRowSource> Open, bool Escaped = true);

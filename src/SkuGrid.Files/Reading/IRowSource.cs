namespace SkuGrid.Files;

/// <summary>A table's rows as text, read once from top to bottom.</summary>
internal interface IRowSource : IDisposable
{
    /// <summary>The line on which the current row begins, from 1.</summary>
    int Line { get; }

    int Count { get; }

    string this[int column] { get; }

    bool Read();

    /// <summary>The cell's value, where the file holds it as a number and not as text.</summary>
    double? NumberAt(int column) => null;

    /// <summary>Whether the row leaves a column out altogether, as an object of JSON can, which differs from leaving it empty.</summary>
    bool Omits(int column) => false;
}

/// <summary>A table that can be read more than once, since one value's meaning may depend on those after it.</summary>
internal interface ITableSource
{
    /// <summary>The name that messages use.</summary>
    string Name { get; }

    /// <summary>The table that it holds, normalized like a header.</summary>
    string Table { get; }

    /// <summary>Each way that the table might be split into cells, the likeliest first.</summary>
    IEnumerable<Dialect> Dialects(ReadOptions options, Action<string> warn);
}

/// <param name="Description">How the table is read, in words.</param>
/// <param name="UsualMark">The decimal mark that goes with this dialect, if one does.</param>
/// <param name="Open">Starts reading at the top.</param>
/// <param name="Escaped">Whether text may carry the apostrophe that keeps a spreadsheet from running it.</param>
internal sealed record Dialect(string Description, DecimalMark? UsualMark, Func<IRowSource> Open, bool Escaped = true);

/// <summary>How a table was read.</summary>
/// <param name="File">Its file, and its sheet if it has one.</param>
/// <param name="Table">The table that it was taken for.</param>
/// <param name="Format">Its encoding and delimiter, and how dates and numbers were read where that was in doubt.</param>
/// <param name="HeaderLine">The line of the header.</param>
/// <param name="Rows">The rows read, without titles, totals and empty ones.</param>
/// <param name="Columns">The header that each column was found under.</param>
/// <param name="Unused">The other headers, but for those that are dates.</param>
internal sealed record TableReading(string File, string Table, string Format, int HeaderLine, int Rows, IReadOnlyDictionary<string, string> Columns, IReadOnlyList<string> Unused);

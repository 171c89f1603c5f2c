namespace SkuGrid.Files;

/// <summary>A table that can be read more than once, since one value's meaning may depend on those after it.</summary>
internal interface ITableSource
{
    /// <summary>The name that messages use.</summary>
    string Name { get; }

    /// <summary>
    /// The table that it is named after or said to hold, normalized like a header; else any other text.
    /// </summary>
    string Table { get; }

    /// <summary>Whether a program wrote it for SkuGrid, so that nothing in it is guessed at or passed over.</summary>
    bool IsStrict => false;

    /// <summary>Each way that the table might be split into cells, the likeliest first.</summary>
    IEnumerable<Dialect> Dialects(ReadOptions options, Action<string> warn);
}

/// <summary>One way to split a table into cells.</summary>
/// <param name="Description">How the table is read, in words.</param>
/// <param name="UsualMark">The decimal mark that goes with this dialect, if one does.</param>
/// <param name="Open">Starts reading at the top.</param>
/// <param name="Escaped">Whether text may carry the apostrophe that keeps a spreadsheet from running it.</param>
internal sealed record Dialect(string Description, DecimalMark? UsualMark, Func<IRowSource> Open, bool Escaped = true)
{
    /// <summary>What to add to a date that is given as a serial number. Some workbooks count from 1904.</summary>
    public int SerialDaysLate { get; init; }
}

using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>
/// Walks the rows below a table's header as text, passing over empty rows, repeated headers and totals.
/// </summary>
internal sealed class Table(string name, Dialect dialect, TableHeader header, IRowSource rows) : IDisposable
{
    public const char ByteOrderMark = '\uFEFF';

    /// <summary>Ctrl-Z, with which DOS programs end a file.</summary>
    private const string EndOfFileMark = "\u001A";

    /// <summary>The file, and its sheet if it has one.</summary>
    public string Name => name;

    public Dialect Dialect => dialect;

    public TableHeader Header => header;

    /// <summary>The line of the current row.</summary>
    public int Line => rows.Line;

    private int DateColumn => header.ClaimedPosition(Column.Date);

    /// <summary>The cell's trimmed text; empty where the column is absent or the row ends before it.</summary>
    public string this[int at] => HasCell(at) ? rows[at].Trim() : "";

    /// <summary>Moves to the next row that holds data.</summary>
    public bool Read()
    {
        while (rows.Read())
        {
            if (!IsFiller())
                return true;
        }

        return false;
    }

    public bool IsEmpty(int at) => this[at].Length == 0;

    /// <inheritdoc cref="IRowSource.NumberAt"/>
    public double? NumberAt(int at) => HasCell(at) ? rows.NumberAt(at) : null;

    /// <inheritdoc cref="IRowSource.Omits"/>
    public bool Omits(int at) => rows.Omits(at);

    /// <summary>Whether the row holds text beyond the header, which shows that its cells have slipped.</summary>
    public bool Overflows()
    {
        for (int at = header.Count; at < rows.Count; at++)
        {
            if (!IsEmpty(at))
                return true;
        }

        return false;
    }

    /// <summary>Whether the row ends just before a column that has a name.</summary>
    public bool IsShort() => rows.Count < header.Count && header[rows.Count].Length > 0;

    public Place PlaceOf(int at) => new(name, Line, header[at]);

    /// <summary>The exception to throw for a bad cell of the current row.</summary>
    public CellException Refuse(int at, string cause) => new(PlaceOf(at), cause);

    public void Dispose() => rows.Dispose();

    private bool HasCell(int at) => at >= 0 && at < rows.Count;

    private bool IsFiller()
    {
        string key = this[header.KeyColumn];
        if (key.TrimStart(ByteOrderMark) == header[header.KeyColumn])
            return RepeatsHeader();
        if (key.Length == 0)
            return IsBlankOrLabelledAsTotal();

        // An item may be called Total. The row is a total only where a cell that a real row needs is empty.
        if (TotalLabels.Is(key))
            return header.Claimed().Any(IsEmpty) && IsEmpty(DateColumn);
        return TotalLabels.IsSubtotal(key) && DateColumn != TableHeader.Absent && IsEmpty(DateColumn);
    }

    private bool RepeatsHeader()
    {
        // The first cell is left out, since it may begin with a byte order mark.
        for (int at = 1; at < header.Count; at++)
        {
            if (this[at] != header[at])
                return false;
        }

        return true;
    }

    private bool IsBlankOrLabelledAsTotal()
    {
        bool isBlank = true;
        bool isTotal = false;
        for (int at = 0; at < rows.Count; at++)
        {
            string cell = this[at];
            if (cell is "" or EndOfFileMark)
                continue;
            isBlank = false;
            isTotal |= TotalLabels.Is(cell) || (at == DateColumn && TotalLabels.IsSubtotal(cell));
        }

        return isBlank || isTotal;
    }
}

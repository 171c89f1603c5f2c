using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>
/// Walks the rows below a table's header as text, passing over empty rows, repeated headers and totals.
/// </summary>
internal sealed class Table : IDisposable
{
    public const char ByteOrderMark = '\uFEFF';

    /// <summary>Ctrl-Z, with which DOS programs end a file.</summary>
    private const string EndOfFileMark = "\u001A";

    private readonly TableSample sample;
    private readonly IRowSource rows;

    // The current row's cells, each read when it is first asked for.
    private readonly string?[] cells;

    private Table(TableSample sample, TableHeader header, int keyAt, IRowSource rows)
    {
        this.sample = sample;
        this.rows = rows;
        Header = header;
        KeyAt = keyAt;
        cells = new string?[header.Count];
    }

    /// <summary>The file, and its sheet if it has one.</summary>
    public string Name => sample.Name;

    public Dialect Dialect => sample.Dialect;

    public TableHeader Header { get; }

    /// <summary>The column that every row of data fills: the SKU, in most tables.</summary>
    public int KeyAt { get; }

    /// <summary>The line of the current row.</summary>
    public int Line => rows.Line;

    /// <summary>Where the dates are, which a row of totals lacks.</summary>
    public int DateAt { get; set; } = TableHeader.Absent;

    /// <summary>Fills in each row from those above it, before anything else sees it.</summary>
    public Action<Table>? Complete { get; set; }

    /// <summary>How many rows of totals have been passed over.</summary>
    public int Totals { get; private set; }

    /// <summary>The cell's trimmed text; empty where the column is absent or the row ends before it.</summary>
    public string this[int at]
    {
        get => at < 0 ? "" : cells[at] ??= CellAt(at);
        set => cells[at] = value;
    }

    public static Table Open(TableSample sample, TableHeader header, int keyAt) =>
        new(sample, header, keyAt, sample.OpenBelowHeader());

    /// <summary>The same table, from its top.</summary>
    public Table Reopen() => Open(sample, Header, KeyAt);

    /// <summary>Moves to the next row that holds data.</summary>
    public bool Read()
    {
        while (rows.Read())
        {
            Array.Clear(cells);
            if (IsFiller())
                continue;
            Complete?.Invoke(this);
            return true;
        }

        return false;
    }

    public bool IsEmpty(int at) => this[at].Length == 0;

    /// <summary>How many of the row's cells hold anything.</summary>
    public int Filled() => Enumerable.Range(0, Math.Min(rows.Count, Header.Count)).Count(at => CellAt(at).Length > 0);

    /// <inheritdoc cref="IRowSource.NumberAt"/>
    public double? NumberAt(int at) => HasCell(at) ? rows.NumberAt(at) : null;

    /// <inheritdoc cref="IRowSource.Omits"/>
    public bool Omits(int at) => rows.Omits(at);

    /// <summary>Whether the row holds text beyond the header, which shows that its cells have slipped.</summary>
    public bool Overflows()
    {
        for (int at = Header.Count; at < rows.Count; at++)
        {
            if (CellAt(at).Length > 0)
                return true;
        }

        return false;
    }

    /// <summary>Whether the row ends just before a column that has a name.</summary>
    public bool IsShort() => rows.Count < Header.Count && Header[rows.Count].Length > 0;

    public Place PlaceOf(int at) => new(Name, Line, Header[at]);

    /// <summary>The exception to throw for a bad cell of the current row.</summary>
    public CellException Refuse(int at, string cause) => new(PlaceOf(at), cause);

    public void Dispose() => rows.Dispose();

    private bool HasCell(int at) => at >= 0 && at < rows.Count;

    private string CellAt(int at) => HasCell(at) ? rows[at].Trim() : "";

    private bool IsFiller()
    {
        string key = this[KeyAt];
        if (key.Length == 0 && IsBlank())
            return true;
        if (key.Length > 0 && key.AsSpan().TrimStart(ByteOrderMark).SequenceEqual(Header[KeyAt]))
            return RepeatsHeader();

        bool isTotal = key.Length == 0 ? HasLabelOfTotal() : IsTotal(key);
        if (isTotal)
            Totals++;
        return isTotal;
    }

    // An item may be called Total. The row is a total only where a cell that a real row needs is empty.
    private bool IsTotal(string key)
    {
        if (TotalLabels.Is(key))
            return Header.Claimed().Any(IsEmpty) && IsEmpty(DateAt);
        return DateAt != TableHeader.Absent && IsEmpty(DateAt) && TotalLabels.IsSubtotal(key);
    }

    private bool RepeatsHeader()
    {
        // The first cell is left out, since it may begin with a byte order mark.
        for (int at = 1; at < Header.Count; at++)
        {
            if (this[at] != Header[at])
                return false;
        }

        return true;
    }

    private bool IsBlank() => Enumerable.Range(0, rows.Count).All(at => CellAt(at) is "" or EndOfFileMark);

    private bool HasLabelOfTotal()
    {
        bool hasDate =
            DateAt != TableHeader.Absent
            && this[DateAt].Any(char.IsAsciiDigit)
            && !TotalLabels.IsSubtotal(this[DateAt]);
        return !hasDate
            && Enumerable
                .Range(0, rows.Count)
                .Select(CellAt)
                .Any(cell => TotalLabels.Is(cell) || TotalLabels.IsSubtotal(cell));
    }
}

using SkuGrid.Planning;

namespace SkuGrid.Files;

/// <summary>Finds a table's header and walks its rows, passing over titles, empty rows, repeated headers and totals.</summary>
internal sealed class Table : IDisposable
{
    private readonly IRowSource rows;
    private readonly string[] normalized;
    private readonly Dictionary<Column, int> found = [];

    private Table(string name, Dialect dialect, IRowSource rows, string[] headers, string[] normalized, Column key)
    {
        (Name, Dialect, this.rows, Headers, HeaderLine) = (name, dialect, rows, headers, rows.Line);
        (this.normalized, Key) = (normalized, key);
        KeyColumn = Require(key);
    }

    public string Name { get; }

    public Dialect Dialect { get; }

    public string[] Headers { get; }

    public int HeaderLine { get; }

    /// <summary>The column by which the header is known: the SKU, in most tables.</summary>
    public Column Key { get; }

    public int KeyColumn { get; }

    public IReadOnlyDictionary<string, string> Claimed => found.Where(each => each.Value >= 0).DistinctBy(each => each.Key.Name).ToDictionary(each => each.Key.Name, each => Headers[each.Value]);

    public int Line => rows.Line;

    private int DateColumn => found.GetValueOrDefault(Column.Date, -1);

    /// <summary>The cell's trimmed text; empty where the column is absent or the row ends before it.</summary>
    public string this[int column] => column >= 0 && column < rows.Count ? rows[column].Trim() : "";

    /// <summary>The header is the first row with the key column. Of the dialects that show one, the one with most columns wins.</summary>
    public static Table Open(string name, IEnumerable<Dialect> dialects, Column key, ReadOptions options)
    {
        Table? best = null;
        InputException? refusal = null;
        foreach (Dialect dialect in dialects)
        {
            try
            {
                Table? table = TryOpen(name, dialect, key, options);
                if (table?.Headers.Length > (best?.Headers.Length ?? 0))
                    (best, table) = (table, best);
                table?.Dispose();
            }
            catch (InputException error)
            {
                refusal ??= error;
            }
        }

        return best ?? throw refusal ?? new InputException([new Problem(new(name, 1, key.Name), $"no header with {(key == Column.Sku ? "a SKU column (sku, item or product)" : "this column")} was found. {Hint(key)}")]);
    }

    /// <summary>The column's position, or -1.</summary>
    public int Find(Column column)
    {
        if (!found.TryGetValue(column, out int position))
        {
            int[] positions = column.Find(normalized);
            found[column] = position = positions.Length < 2 ? positions.FirstOrDefault(-1) : throw RefuseHeader(Headers[positions[1]], "the header has this column twice.");
        }

        return position;
    }

    public int Require(Column column) => Find(column) is >= 0 and var position ? position : throw RefuseHeader(column.Name, $"this column is missing. The header has: {string.Join(", ", Headers.Take(12))}. {Hint(column)}");

    /// <summary>The named columns that nothing has asked for.</summary>
    public IEnumerable<int> Unclaimed() => Enumerable.Range(0, Headers.Length).Where(i => Headers[i].Length > 0 && !found.ContainsValue(i));

    public InputException RefuseHeader(string column, string cause) => new([new Problem(new(Name, HeaderLine, column), cause)]);

    public bool Read()
    {
        while (rows.Read())
        {
            if (!IsFiller())
                return true;
        }

        return false;
    }

    /// <summary>Whether the row holds text beyond the header, which shows that its cells have slipped.</summary>
    public bool Overflows() => rows.Count > Headers.Length && Enumerable.Range(Headers.Length, rows.Count - Headers.Length).Any(i => this[i].Length > 0);

    public double? NumberAt(int column) => column >= 0 && column < rows.Count ? rows.NumberAt(column) : null;

    public bool Omits(int column) => rows.Omits(column);

    public bool IsShort() => rows.Count < Headers.Length && Headers[rows.Count].Length > 0;

    public void Dispose() => rows.Dispose();

    private static string Hint(Column column) => $"If it has another name, give --column {column.Name}=NAME.";

    // A header that the user has mapped takes the column's name, from any other that has it.
    private static string[] Normalize(string[] headers, ReadOptions options)
    {
        string[] names = [.. headers.Select(Column.Normalize)], mapped = [.. names];
        (string Column, int At)[] own = [.. options.Columns.Select(pair => (Column.Normalize(pair.Column), At: Array.IndexOf(names, Column.Normalize(pair.Header)))).Where(pair => pair.At >= 0)];
        for (int i = 0; i < names.Length && own.Length > 0; i++)
            mapped[i] = own.FirstOrDefault(pair => pair.At == i).Column ?? (own.Any(pair => pair.Column == names[i]) ? "" : names[i]);
        return mapped;
    }

    private static Table? TryOpen(string name, Dialect dialect, Column key, ReadOptions options)
    {
        IRowSource? rows = dialect.Open();
        try
        {
            for (int i = 0; i <= Limits.TitleRows && rows.Read(); i++)
            {
                string[] cells = new string[rows.Count];
                for (int column = 0; column < cells.Length; column++)
                    cells[column] = rows[column].Trim().TrimStart('\uFEFF');
                if ((cells.Count(cell => cell.Length > 0) > 1 || key != Column.Sku) && Normalize(cells, options) is var names && key.Find(names).Length > 0)
                {
                    var table = new Table(name, dialect, rows, cells, names, key);
                    rows = null;
                    return table;
                }
            }

            return null;
        }
        finally
        {
            rows?.Dispose();
        }
    }

    private bool IsFiller()
    {
        string sku = this[KeyColumn];
        if (sku.TrimStart('\uFEFF') == Headers[KeyColumn])
            return Enumerable.Range(1, Headers.Length - 1).All(i => this[i] == Headers[i]);
        if (sku.Length > 0 && !TotalLabels.Is(sku))
            return TotalLabels.IsSubtotal(sku) && DateColumn >= 0 && this[DateColumn].Length == 0;

        // An item may be called Total. The row is a total only where a cell that a real row needs is empty.
        string[] cells = [.. Enumerable.Range(0, rows.Count).Select(i => this[i]).Where(cell => cell.Length > 0 && cell != "\u001A")];
        return sku.Length == 0 ? cells.Length == 0 || cells.Any(cell => TotalLabels.Is(cell) || (TotalLabels.IsSubtotal(cell) && cell == this[DateColumn]))
            : found.Values.Any(i => i >= 0 && this[i].Length == 0) && this[DateColumn].Length == 0;
    }
}

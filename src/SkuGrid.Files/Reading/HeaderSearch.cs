using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>Opens a table by finding its header: the first row with the key column, below any titles.</summary>
internal static class HeaderSearch
{
    /// <summary>Of the dialects that show a header, the one with most columns wins, and the earlier in a tie.</summary>
    public static Table Open(string name, IEnumerable<Dialect> dialects, Column key, ReadOptions options)
    {
        Table? widest = null;
        InputException? firstRefusal = null;
        foreach (Dialect dialect in dialects)
        {
            try
            {
                if (TryOpen(name, dialect, key, options) is { } table)
                    widest = KeepWider(widest, table);
            }
            catch (InputException error)
            {
                firstRefusal ??= error;
            }
        }

        if (widest is null)
            throw firstRefusal ?? NoHeader(name, key);
        return widest;
    }

    /// <summary>Returns one of the tables, and closes the other.</summary>
    private static Table KeepWider(Table? earlier, Table later)
    {
        if (earlier is null || later.Header.Count > earlier.Header.Count)
        {
            earlier?.Dispose();
            return later;
        }

        later.Dispose();
        return earlier;
    }

    private static Table? TryOpen(string name, Dialect dialect, Column key, ReadOptions options)
    {
        IRowSource rows = dialect.Open();
        TableHeader? header = null;
        try
        {
            header = ReadToHeader(name, rows, key, options);
            return header is null ? null : new Table(name, dialect, header, rows);
        }
        finally
        {
            // With a header, the table owns the rows.
            if (header is null)
                rows.Dispose();
        }
    }

    private static TableHeader? ReadToHeader(string name, IRowSource rows, Column key, ReadOptions options)
    {
        for (int titles = 0; titles <= Limits.TitleRows; titles++)
        {
            if (!rows.Read())
                return null;

            string[] cells = CellsOf(rows);
            int filled = cells.Count(cell => cell.Length > 0);
            bool isTitle = key == Column.Sku && filled <= 1;
            if (isTitle)
                continue;

            string[] normalized = Normalize(cells, options.Columns);
            if (key.PositionsIn(normalized).Length > 0)
                return new(new Place(name, rows.Line), cells, normalized, key);
        }

        return null;
    }

    private static string[] CellsOf(IRowSource rows)
    {
        string[] cells = new string[rows.Count];
        for (int at = 0; at < cells.Length; at++)
            cells[at] = rows[at].Trim().TrimStart(Table.ByteOrderMark);
        return cells;
    }

    /// <summary>A header that the user has mapped takes the column's name, from any other that has it.</summary>
    private static string[] Normalize(string[] headers, IReadOnlyList<ColumnMapping> mappings)
    {
        string[] names = [.. headers.Select(Column.Normalize)];
        Dictionary<int, string> mappedNames = [];
        HashSet<string> taken = [];
        foreach (ColumnMapping mapping in mappings)
        {
            int mappedAt = Array.IndexOf(names, Column.Normalize(mapping.Header));
            if (mappedAt < 0)
                continue;
            string columnName = Column.Normalize(mapping.Column);
            mappedNames.TryAdd(mappedAt, columnName);
            taken.Add(columnName);
        }

        for (int at = 0; at < names.Length; at++)
        {
            if (mappedNames.TryGetValue(at, out string? mappedName))
                names[at] = mappedName;
            else if (taken.Contains(names[at]))
                names[at] = "";
        }

        return names;
    }

    private static InputException NoHeader(string name, Column key)
    {
        string sought = key == Column.Sku ? "a SKU column (sku, item or product)" : "this column";
        var place = new Place(name, Line: 1, key.Name);
        return new([new Problem(place, $"no header with {sought} was found. {key.RenameHint}")]);
    }
}

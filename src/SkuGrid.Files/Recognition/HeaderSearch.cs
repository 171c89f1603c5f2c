using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>Finds how a source splits into cells, and which of its first rows is the header.</summary>
internal static class HeaderSearch
{
    private const int SampleRows = 400;
    private const int MostSampleCells = 100_000;

    // A header that is known as a whole counts for more than any number of telling words.
    private const int KnownHeader = 1000;

    private static readonly Column[] Telling =
    [
        Columns.Sku,
        Columns.Code,
        Columns.ProductName,
        Columns.Date,
        Columns.Quantity,
        Columns.Location,
        Columns.Price,
        StockColumns.OnHand,
        OrderingTables.From,
    ];

    /// <summary>Null if the source is empty. Of equally telling headers, the widest wins, and then the first.</summary>
    public static TableSample? Sample(ITableSource source, ReadOptions options, Action<string> warn)
    {
        TableSample? best = null;
        (int Score, int Width) bestRank = (-1, 0);
        InputException? firstRefusal = null;
        foreach (Dialect dialect in source.Dialects(options, warn))
        {
            List<(int Line, string[] Cells)> top = ReadTop(dialect, error => firstRefusal ??= error);
            int candidates = source.IsStrict ? 1 : Limits.TitleRows + 1;
            foreach ((int titles, (int _, string[] cells)) in top.Take(candidates).Index())
            {
                (int Score, int Width) rank = Rank(cells, source, options);
                if (rank.Width == 0 || rank.CompareTo(bestRank) <= 0)
                    continue;
                bestRank = rank;
                best = new(source, dialect, top, titles);
            }
        }

        return bestRank.Score <= 0 && firstRefusal is not null ? throw firstRefusal : best;
    }

    private static (int Score, int Width) Rank(string[] cells, ITableSource source, ReadOptions options)
    {
        string[] keys = [.. cells.Select(Column.Normalize)];
        int filled = cells.Count(cell => cell.Length > 0);
        bool mayStandAlone = source.IsStrict || source.Table == KnownTable.Closures.Stem;
        if (filled <= 1 && !mayStandAlone)
            return (0, filled);

        bool namesSupplier = source.Table == KnownTable.Suppliers.Stem && SuppliersTable.Name.IsIn(keys);
        int telling = Telling.Count(column => column.IsIn(keys)) + (namesSupplier ? 1 : 0);
        int mapped = options.Columns.Count(mapping =>
            !mapping.SwitchesOff && keys.Contains(Column.Normalize(mapping.Header))
        );
        bool isKnown =
            Layout.Of(keys) is not null
            || (options.Remembered.Count > 0 && options.Remembered.ContainsKey(TableSample.FingerprintOf(cells)));

        // A row of data may have one telling word by chance, such as "Y" or "Store".
        if (telling == 1 && cells.Any(IsQuantity))
            telling = 0;

        // Numbers do not widen a header, so that a row of data cannot outdo one that has an empty cell.
        int width = cells.Count(cell =>
            cell.Length > 0 && (telling + mapped > 0 || !NumberText.Readings(cell).IsNumber)
        );
        return (telling + Telling.Length * mapped + (isKnown ? KnownHeader : 0), width);
    }

    private static bool IsQuantity(string cell) =>
        NumberText.Readings(cell).IsNumber && !DateText.Readings(cell).IsDate;

    // A fault further down is reported when the table is read.
    private static List<(int Line, string[] Cells)> ReadTop(Dialect dialect, Action<InputException> refused)
    {
        List<(int Line, string[] Cells)> top = [];
        int cellsRead = 0;
        try
        {
            using IRowSource rows = dialect.Open();
            while (
                top.Count < SampleRows && (top.Count <= Limits.TitleRows || cellsRead < MostSampleCells) && rows.Read()
            )
            {
                top.Add(
                    (
                        rows.Line,
                        [
                            .. Enumerable
                                .Range(0, rows.Count)
                                .Select(at => rows[at].Trim().TrimStart(Table.ByteOrderMark)),
                        ]
                    )
                );
                cellsRead += rows.Count;
            }
        }
        catch (InputException error)
        {
            refused(error);
        }

        return top;
    }
}

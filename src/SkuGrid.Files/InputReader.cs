using SkuGrid.Planning;

namespace SkuGrid.Files;

/// <summary>Reads the tables of an input, and refuses the whole of it if any cell is bad.</summary>
internal static class InputReader
{
    // Sales come first, since their many dates best show the order of day and month.
    private static readonly (string Name, Action<RowReader> Read)[] Tables =
    [
        ("sales", SalesTable.ReadSales),
        ("in_stock", SalesTable.ReadInStock),
        ("items", ItemsTable.Read),
        ("stock", StockTables.ReadCounts),
        ("open_orders", StockTables.ReadOpenOrders),
        ("receipts", StockTables.ReadReceipts),
        ("forecasts", StockTables.ReadForecasts),
    ];

    public static Input ReadFolder(string folder, ReadOptions options) => Read(FilesIn(folder).Select(path => new CsvSource(Path.GetFileName(path), () => OpenFile(path))), options);

    /// <summary>The files of a folder that hold a table.</summary>
    public static string[] FilesIn(string folder) => Directory.Exists(folder)
        ? [.. Directory.EnumerateFiles(folder).Order(StringComparer.Ordinal).Where(path => Path.GetExtension(path).ToLowerInvariant() is ".csv" or ".tsv" or ".txt" && IsTable(Path.GetFileName(path)))]
        : throw new InputException(folder, File.Exists(folder) ? "this is a file. Give the folder that holds it." : "there is no such folder.");

    public static InputException NoTables() => new("input", $"there is none of these tables: {string.Join(", ", Tables.Select(table => table.Name + ".csv"))}.");

    public static bool IsTable(string fileName) => Tables.Any(table => Column.Normalize(table.Name) == TableName(fileName));

    /// <summary>Reads the sources that are named after a table.</summary>
    public static Input Read(IEnumerable<ITableSource> sources, ReadOptions options)
    {
        var context = new ReadContext(options);
        ILookup<string, ITableSource> named = sources.ToLookup(source => TableName(source.Name));
        if (!Tables.Any(table => named.Contains(Column.Normalize(table.Name))))
            throw NoTables();

        foreach ((string name, Action<RowReader> read) in Tables)
        {
            try
            {
                ITableSource[] found = [.. named[Column.Normalize(name)]];
                if (found.Length > 1)
                    throw new InputException(found[1].Name, $"{found[0].Name} holds the same table. Keep one of them.");
                using RowReader? row = found.Length == 0 ? null : new RowReader(found[0], context);
                if (row is not null)
                    read(row);
            }
            catch (InputException error)
            {
                context.Problems.AddRange(error.Problems);
            }
        }

        if (context.Problems.Count > 0)
            throw new InputException(context.Problems);
        foreach (List<SalesEntry> entries in context.Input.Sales.Values)
            SalesEntry.SumByDate(entries);
        return context.Input;
    }

    /// <summary>Opens a file in a way that works while a spreadsheet program has it open.</summary>
    public static FileStream OpenFile(string path)
    {
        try
        {
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16, FileOptions.SequentialScan);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(Path.GetFileName(path), $"the file cannot be read. {error.Message}");
        }
    }

    private static string TableName(string fileName) => Column.Normalize(fileName.Split('.')[0]);
}

using SkuGrid.Planning;

namespace SkuGrid.Files;

/// <summary>All that reading found: how each table was read, what it held, and what is wrong.</summary>
internal sealed record Inspection(IReadOnlyList<TableReading> Tables, Input Input, IReadOnlyList<Problem> Problems);

/// <summary>Reads the tables of an input, and refuses the whole of it if any cell is bad.</summary>
internal static class InputReader
{
    // Sales come first, since their many dates best show the order of day and month.
    private static readonly (string Name, Column Key, Action<RowReader> Read)[] Tables =
    [
        ("sales", Column.Sku, SalesTable.ReadSales),
        ("in_stock", Column.Sku, SalesTable.ReadInStock),
        ("items", Column.Sku, ItemsTable.Read),
        ("stock", Column.Sku, StockTables.ReadCounts),
        ("open_orders", Column.Sku, StockTables.ReadOpenOrders),
        ("receipts", Column.Sku, StockTables.ReadReceipts),
        ("forecasts", Column.Sku, StockTables.ReadForecasts),
        ("overrides", Column.Sku, OrderingTables.ReadOverrides),
        ("closures", OrderingTables.From, OrderingTables.ReadClosures),
    ];

    public static IEnumerable<string> TableNames => Tables.Select(table => table.Name);

    public static Input ReadFolder(string folder, ReadOptions options) => Accept(Inspect(FilesIn(folder), options));

    /// <summary>The files of a folder that may hold a table; or the one file named, if it is a workbook or a table.</summary>
    public static InputFile[] FilesIn(string folder) =>
        Directory.Exists(folder) ? [.. Directory.EnumerateFiles(folder).Order(StringComparer.Ordinal).Select(InputFile.At).Where(file => file.IsWorkbook || ResemblesTable(file.Stem))]
        : !File.Exists(folder) ? throw new InputException(folder, "there is no such folder.")
        : InputFile.At(folder) is var only && MayHoldTables(only) ? [only]
        : throw new InputException(folder, "this file is not named after a table, such as sales.csv. Rename it, or give the folder that holds the tables.");

    public static bool MayHoldTables(InputFile file) => file.IsWorkbook || (file.IsText && IsTable(file.Stem));

    /// <summary>Why a file is passed over, where its name suggests that it was meant to be read.</summary>
    public static IEnumerable<string> NearMiss(InputFile file) => file.IsWorkbook || file.IsText == IsTable(file.Stem) ? []
        : [file.IsText ? Unnamed(file.Name) : $"{file.Name} was not read. Tables are read from .csv, .tsv, .txt, .csv.gz and .xlsx files."];

    public static InputException NoTables() => new("input", $"there is none of these tables: {string.Join(", ", TableNames.Select(name => name + ".csv"))}.");

    public static Input Accept(Inspection inspection) => inspection.Problems.Count == 0 ? inspection.Input : throw new InputException(inspection.Problems);

    public static Input Read(ITableSource source, ReadOptions options) => Accept(Inspect([source], new ReadContext(options)));

    public static Inspection Inspect(IEnumerable<InputFile> files, ReadOptions options)
    {
        var context = new ReadContext(options);
        List<ITableSource> sources = [];
        foreach (InputFile file in files)
        {
            try
            {
                sources.AddRange(SourcesIn(file, context.Input.Warnings));
            }
            catch (InputException error) when (!IsTable(file.Stem))
            {
                context.Input.Warnings.Add($"{error.Message} It was passed over.");
            }
            catch (InputException error)
            {
                context.Problems.AddRange(error.Problems);
            }
        }

        return Inspect(sources, context);
    }

    private static string Unnamed(string what) => $"{what} was not read, since it is not named after a table: {string.Join(", ", TableNames)}.";

    private static bool IsTable(string stem) => Tables.Any(table => Column.Normalize(table.Name) == stem);

    private static bool ResemblesTable(string stem) => Tables.Any(table => stem.Contains(Column.Normalize(table.Name).TrimEnd('s'), StringComparison.Ordinal));

    private static IEnumerable<ITableSource> SourcesIn(InputFile file, List<string> warnings)
    {
        warnings.AddRange(NearMiss(file));
        if (!file.IsWorkbook)
            return MayHoldTables(file) ? [new CsvSource(file)] : [];

        // A workbook that is named after a table holds it on the sheet of that name, or else on its first.
        List<string> sheets = SheetSource.SheetsOf(file);
        string[] read = IsTable(file.Stem) ? [.. sheets.OrderBy(sheet => Column.Normalize(sheet) != file.Stem).Take(1)] : [.. sheets.Where(sheet => IsTable(Column.Normalize(sheet)))];
        foreach (string sheet in sheets.Except(read).Where(sheet => ResemblesTable(Column.Normalize(sheet)) || (read.Length == 0 && ResemblesTable(file.Stem))))
        {
            if (IsTable(file.Stem))
                warnings.Add($"{file.Name}, sheet {sheet} was not read, since a workbook that is named after a table holds only that one.");
            else
                warnings.Add(Unnamed($"{file.Name}, sheet {sheet}"));
        }

        return [.. read.Select(sheet => new SheetSource(file, sheet, IsTable(file.Stem) ? file.Stem : Column.Normalize(sheet)))];
    }

    private static Inspection Inspect(List<ITableSource> sources, ReadContext context)
    {
        List<TableReading> readings = [];
        if (sources.Count + context.Problems.Count == 0)
            context.Problems.AddRange([.. context.Input.Warnings.Select(warning => new Problem(new("input"), warning)), .. NoTables().Problems]);
        foreach ((string name, Column key, Action<RowReader> read) in Tables)
        {
            RowReader? row = null;
            try
            {
                ITableSource[] found = [.. sources.Where(source => source.Table == Column.Normalize(name))];
                if (found.Length > 1)
                    throw new InputException(found[1].Name, $"{found[0].Name} holds the same table. Keep one of them.");
                if (found.Length == 1)
                    read(row = new(found[0], key, context));
            }
            catch (InputException error)
            {
                context.Problems.AddRange(error.Problems);
            }
            finally
            {
                readings.AddRange(row is null ? [] : [row.Reading(name)]);
                row?.Dispose();
            }
        }

        foreach ((string column, string header) in context.Problems.Count > 0 ? [] : context.Options.Columns)
        {
            if (!readings.Any(table => table.Columns.Any(used => Column.Normalize(used.Value) == Column.Normalize(header))))
                context.Problems.Add(new(new("--column"), $"no table has a header '{header}' and reads a column '{column}'."));
        }

        foreach (List<SalesEntry> entries in context.Input.Sales.Values)
            SalesEntry.SumByDate(entries);
        return new(readings, context.Input, context.Problems);
    }
}

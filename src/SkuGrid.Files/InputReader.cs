using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Sales;

namespace SkuGrid.Files;

/// <summary>Reads the tables of an input, and refuses the whole of it if any cell is bad.</summary>
/// <remarks>
/// <see cref="SourceFinder"/> decides which file or sheet holds which <see cref="KnownTable"/>. Each is opened as a
/// <see cref="Table"/> of text, whose cells a <see cref="RowReader"/> turns into values for the table's own reader.
/// </remarks>
internal static class InputReader
{
    public static IEnumerable<string> TableNames => KnownTable.Names;

    public static bool MayHoldTables(InputFile file) => SourceFinder.MayHoldTables(file);

    public static Input ReadFolder(string folder, ReadOptions options)
    {
        InputFile[] files = SourceFinder.FilesIn(folder);
        return Accept(Inspect(files, options));
    }

    public static Input Read(ITableSource source, ReadOptions options)
    {
        var context = new ReadContext(options);
        return Accept(ReadTables([source], context));
    }

    /// <summary>Reads as much as can be read, and lists the problems instead of throwing them.</summary>
    public static Inspection Inspect(IEnumerable<InputFile> files, ReadOptions options)
    {
        var context = new ReadContext(options);
        List<ITableSource> sources = SourceFinder.SourcesIn(files, context);
        if (sources.Count == 0 && context.Problems.Count == 0)
            ReportNoTables(context);
        return ReadTables(sources, context);
    }

    /// <summary>The input that was read; throws if it has any problem.</summary>
    public static Input Accept(Inspection inspection)
    {
        if (inspection.Problems.Count > 0)
            throw new InputException(inspection.Problems);
        return inspection.Input;
    }

    public static InputException NoTables()
    {
        string fileNames = string.Join(", ", TableNames.Select(name => name + ".csv"));
        return new("input", $"there is none of these tables: {fileNames}.");
    }

    private static void ReportNoTables(ReadContext context)
    {
        // The warnings so far say why files were passed over, which is now the cause of a refusal.
        foreach (string warning in context.Input.Warnings)
            context.Problems.Add(new(new Place("input"), warning));
        context.Problems.AddRange(NoTables().Problems);
    }

    private static Inspection ReadTables(List<ITableSource> sources, ReadContext context)
    {
        foreach (KnownTable table in KnownTable.All)
        {
            try
            {
                if (SourceOf(table, sources) is { } source)
                    ReadTable(table, source, context);
            }
            catch (InputException error)
            {
                context.Problems.AddRange(error.Problems);
            }
        }

        if (context.Problems.Count == 0)
            ReportUnusedMappings(context);
        foreach (List<SalesEntry> entries in context.Input.Sales.Values)
            SalesEntry.SumByDate(entries);
        return new(context.Readings, context.Input, context.Problems);
    }

    /// <summary>The one source that holds a table, or null if none does.</summary>
    private static ITableSource? SourceOf(KnownTable table, List<ITableSource> sources)
    {
        List<ITableSource> found = sources.FindAll(source => source.Table == table.Stem);
        if (found.Count > 1)
            throw new InputException(found[1].Name, $"{found[0].Name} holds the same table. Keep one of them.");
        return found.FirstOrDefault();
    }

    private static void ReadTable(KnownTable table, ITableSource source, ReadContext context)
    {
        using RowReader row = RowReader.Open(source, table.Key, context);
        try
        {
            table.Read(row);
        }
        finally
        {
            // The user is told how a table was read even if it is then refused.
            context.Readings.Add(row.Describe(table.Name));
        }
    }

    private static void ReportUnusedMappings(ReadContext context)
    {
        HashSet<string> usedHeaders =
        [
            .. context.Readings.SelectMany(table => table.Columns.Values).Select(Column.Normalize),
        ];
        foreach (ColumnMapping mapping in context.Options.Columns)
        {
            if (usedHeaders.Contains(Column.Normalize(mapping.Header)))
                continue;
            string cause = $"no table has a header '{mapping.Header}' and reads a column '{mapping.Column}'.";
            context.Problems.Add(new(new Place("--column"), cause));
        }
    }
}

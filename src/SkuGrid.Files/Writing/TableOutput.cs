namespace SkuGrid.Files;

/// <summary>Writes a table as CSV or as an Excel workbook.</summary>
internal static class TableOutput
{
    public static bool IsWorkbook(string path) => path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase);

    public static void Write(
        Stream stream,
        bool workbook,
        string sheet,
        string[] headers,
        IEnumerable<IEnumerable<object?>> rows
    )
    {
        if (workbook)
        {
            WorkbookOutput.WriteAsync(stream, sheet, headers, rows).GetAwaiter().GetResult();
            return;
        }

        using var writer = new StreamWriter(stream, leaveOpen: true);
        WriteCsv(writer, headers, rows);
    }

    public static void WriteCsv(TextWriter writer, string[] headers, IEnumerable<IEnumerable<object?>> rows)
    {
        using var csv = new CsvOutput(writer);
        csv.Row(headers);
        foreach (IEnumerable<object?> row in rows)
            csv.Row(row);
    }
}

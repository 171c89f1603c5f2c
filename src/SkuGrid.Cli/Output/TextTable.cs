using Spectre.Console;

namespace SkuGrid.Cli;

/// <summary>A column of a <see cref="TextTable"/>: its header, and its cell for a row.</summary>
internal sealed record TextColumn<TRow>(string Header, Func<TRow, string> Cell);

/// <summary>Writes a table as plain text, the same in every terminal.</summary>
internal static class TextTable
{
    private const int Width = 200;

    /// <summary>The first <paramref name="textColumns"/> columns are text, and the rest figures.</summary>
    public static void Write<TRow>(
        TextWriter writer,
        IReadOnlyList<TextColumn<TRow>> columns,
        int textColumns,
        IEnumerable<TRow> rows
    )
    {
        var table = new Table().Border(TableBorder.Simple);
        foreach ((int index, TextColumn<TRow> column) in columns.Index())
        {
            Justify alignment = index < textColumns ? Justify.Left : Justify.Right;
            table.AddColumn(new TableColumn(new Text(column.Header)) { Alignment = alignment });
        }

        foreach (TRow row in rows)
            table.AddRow(columns.Select(column => new Text(Terminal.Printable(column.Cell(row)))));

        foreach (string line in Render(table).Split('\n'))
        {
            if (!string.IsNullOrWhiteSpace(line))
                writer.WriteLine(line.TrimEnd());
        }
    }

    private static string Render(Table table)
    {
        var text = new StringWriter();
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(text),
            Ansi = AnsiSupport.No,
            Enrichment = new() { UseDefaultEnrichers = false },
        };
        IAnsiConsole console = AnsiConsole.Create(settings);
        console.Profile.Width = Width;
        console.Profile.Capabilities.Unicode = true;
        console.Write(table);
        return text.ToString();
    }
}

using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Spectre.Console;

namespace SkuGrid.Cli;

/// <summary>Results go to standard output; progress, warnings and errors go to standard error.</summary>
internal sealed class Terminal(TextWriter results, TextWriter messages, bool interactive)
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    public TextWriter Results => results;

    public TextWriter Messages => messages;

    public static Terminal System()
    {
        Console.OutputEncoding = new UTF8Encoding(false);
        return new(new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16), Console.Error, !Console.IsErrorRedirected);
    }

    /// <summary>Users' text must not reach a terminal as control codes.</summary>
    public static string Printable(string text) => string.Concat(text.Select(character => char.IsControl(character) ? '\uFFFD' : character));

    public void Error(string message) => Note($"error: {message}");

    public void Warn(string message) => Note($"warning: {message}");

    public void Note(string message) => messages.WriteLine(Printable(message));

    public void WriteJson<T>(T value) => results.WriteLine(JsonSerializer.Serialize(value, Json));

    /// <summary>A table whose first <paramref name="textColumns"/> columns are text, and the rest figures.</summary>
    public static void WriteTable(TextWriter writer, string[] headers, int textColumns, IEnumerable<string[]> rows)
    {
        var table = new Table().Border(TableBorder.Simple);
        foreach ((int i, string header) in headers.Index())
            table.AddColumn(new TableColumn(new Text(header)) { Alignment = i < textColumns ? Justify.Left : Justify.Right });
        foreach (string[] row in rows)
            table.AddRow(row.Select(cell => new Text(Printable(cell))));
        var text = new StringWriter();
        IAnsiConsole console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(text), Ansi = AnsiSupport.No, Enrichment = new() { UseDefaultEnrichers = false } });
        (console.Profile.Width, console.Profile.Capabilities.Unicode) = (200, true);
        console.Write(table);
        foreach (string line in text.ToString().Split('\n').Select(line => line.TrimEnd()).Where(line => line.Length > 0))
            writer.WriteLine(line);
    }

    /// <summary>Shows a bar while the work reports how much of a total is done. Into a log, it is a line for each quarter.</summary>
    public async Task<T> WithProgressAsync<T>(string title, Func<Action<int, int>, Task<T>> work)
    {
        if (!interactive)
        {
            int shown = -1;
            return await work((done, total) =>
            {
                int quarters = (int)(4L * done / Math.Max(1, total));
                if (Interlocked.Exchange(ref shown, quarters) != quarters)
                    Note(FormattableString.Invariant($"{title} [{new string('#', 5 * quarters),-20}] {100L * done / Math.Max(1, total)}% ({done}/{total})"));
            });
        }

        return await AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(messages) }).Progress()
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
            .StartAsync(async context =>
            {
                ProgressTask bar = context.AddTask(title).IsIndeterminate();
                T result = await work((done, total) => (bar.IsIndeterminate, bar.MaxValue, bar.Value) = (false, total, done));
                (bar.IsIndeterminate, bar.Value) = (false, bar.MaxValue);
                return result;
            });
    }
}

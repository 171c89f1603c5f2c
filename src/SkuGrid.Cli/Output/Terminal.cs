using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using SkuGrid.Planning.Time;
using Spectre.Console;

namespace SkuGrid.Cli;

/// <summary>Results go to standard output; progress, warnings and errors go to standard error.</summary>
internal sealed class Terminal(TextWriter results, TextWriter messages, bool interactive)
{
    private const int OutputBufferSize = 1 << 16;
    private const char Replacement = '\uFFFD';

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
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: OutputBufferSize);
        return new(output, Console.Error, interactive: !Console.IsErrorRedirected);
    }

    /// <summary>Users' text must not reach a terminal as control codes.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(character => char.IsControl(character) ? Replacement : character));

    public void Error(string message) => Note($"error: {message}");

    public void Warn(string message) => Note($"warning: {message}");

    /// <summary>Says what was understood, and then what to look out for.</summary>
    public void Tell(IEnumerable<string> notes, IEnumerable<string> warnings)
    {
        foreach (string note in notes.Distinct())
            Note($"note: {note}");
        foreach (string warning in warnings.Distinct())
            Warn(warning);
    }

    public void Note(string message) => messages.WriteLine(Printable(message));

    public void WriteJson<T>(T value) => results.WriteLine(JsonSerializer.Serialize(value, Json));

    /// <summary>Writes a result as JSON if that was asked for, or else as text for people.</summary>
    public void WriteResult<T>(T result, bool asJson, Action<TextWriter, T> writeText)
    {
        if (asJson)
            WriteJson(result);
        else
            writeText(results, result);
    }

    /// <summary>Shows a bar for each phase of the work. Into a log, it is a line for each quarter of a phase.</summary>
    public Task<T> WithPhasesAsync<T>(Func<ProgressDisplay, Task<T>> work) =>
        interactive
            ? ProgressBars.ShowAsync(AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(messages) }), work)
            : work(new ProgressLines(Note, TimeProvider.System));

    /// <summary>The same, for work of one phase.</summary>
    public Task<T> WithProgressAsync<T>(string title, Func<ReportProgress, Task<T>> work) =>
        WithPhasesAsync(phases => work(phases.Always(title)));

    /// <summary>The same, for work without a result.</summary>
    public Task WithProgressAsync(string title, Func<ReportProgress, Task> work)
    {
        async Task<bool> WorkWithResult(ReportProgress progress)
        {
            await work(progress);
            return true;
        }

        return WithProgressAsync<bool>(title, WorkWithResult);
    }
}

using Spectre.Console;
using static System.FormattableString;

namespace SkuGrid.Cli;

/// <summary>Tells how much of some work is done. It may be called from any thread.</summary>
internal delegate void ReportProgress(int done, int total);

/// <summary>The two ways to show progress: a live bar in a terminal, and plain lines in a log.</summary>
internal static class ProgressDisplay
{
    private const int Quarters = 4;
    private const int MarksPerQuarter = 5;

    public static async Task<T> AsLinesAsync<T>(
        Action<string> writeLine,
        string title,
        Func<ReportProgress, Task<T>> work
    )
    {
        int quartersShown = -1;
        return await work(Report);

        void Report(int done, int total)
        {
            int whole = Math.Max(1, total);
            int quartersDone = (int)((long)Quarters * done / whole);
            if (Interlocked.Exchange(ref quartersShown, quartersDone) == quartersDone)
                return;

            string bar = new string('#', MarksPerQuarter * quartersDone).PadRight(MarksPerQuarter * Quarters);
            long percent = 100L * done / whole;
            writeLine(Invariant($"{title} [{bar}] {percent}% ({done}/{total})"));
        }
    }

    public static async Task<T> AsBarAsync<T>(TextWriter writer, string title, Func<ReportProgress, Task<T>> work)
    {
        IAnsiConsole console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(writer) });
        ProgressColumn[] columns =
        [
            new TaskDescriptionColumn(),
            new ProgressBarColumn(),
            new PercentageColumn(),
            new ElapsedTimeColumn(),
        ];
        Progress display = console.Progress().Columns(columns);
        return await display.StartAsync(context => FillBarAsync(context.AddTask(title), work));
    }

    private static async Task<T> FillBarAsync<T>(ProgressTask bar, Func<ReportProgress, Task<T>> work)
    {
        bar.IsIndeterminate = true;
        T result = await work(Report);
        bar.IsIndeterminate = false;
        bar.Value = bar.MaxValue;
        return result;

        void Report(int done, int total)
        {
            bar.IsIndeterminate = false;
            bar.MaxValue = total;
            bar.Value = done;
        }
    }
}

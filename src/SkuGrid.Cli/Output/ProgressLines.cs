using static System.FormattableString;

namespace SkuGrid.Cli;

/// <summary>Progress for a log: a plain line for each quarter of a phase.</summary>
internal sealed class ProgressLines(Action<string> writeLine, TimeProvider time) : ProgressDisplay(time)
{
    private const int Quarters = 4;
    private const int MarksPerQuarter = 5;

    private (string Title, int Quarters)? shown;

    protected override void Show(string title, long done, long total, string timeLeft)
    {
        long whole = Math.Max(1, total);
        int quartersDone = (int)(Quarters * done / whole);
        if (shown == (title, quartersDone))
            return;

        shown = (title, quartersDone);
        string bar = new string('#', MarksPerQuarter * quartersDone).PadRight(MarksPerQuarter * Quarters);
        string line = Invariant($"{title} [{bar}] {100 * done / whole}% ({done}/{total})");
        writeLine(timeLeft.Length == 0 ? line : $"{line}, {timeLeft}");
    }
}

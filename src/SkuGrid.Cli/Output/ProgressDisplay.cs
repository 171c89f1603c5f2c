using SkuGrid.Planning.Time;
using static System.FormattableString;

namespace SkuGrid.Cli;

/// <summary>Shows the phases of some work, each with its own progress and the time left.</summary>
internal abstract class ProgressDisplay(TimeProvider time)
{
    private const int LongestInSeconds = 90;

    private static readonly TimeSpan LongPhase = TimeSpan.FromSeconds(2);

    private readonly Lock gate = new();

    public ReportProgress Always(string title) => Phase(title, shownAfter: TimeSpan.Zero);

    /// <summary>A phase that is shown only once it has lasted a while.</summary>
    public ReportProgress IfLong(string title) => Phase(title, shownAfter: LongPhase);

    /// <summary>Called by one thread at a time. The time left is in words, and empty while it is not known.</summary>
    protected abstract void Show(string title, long done, long total, string timeLeft);

    private static string InWords(TimeSpan? left) =>
        left?.TotalSeconds switch
        {
            null or 0 => "",
            <= LongestInSeconds => Invariant($"about {Math.Ceiling(left.Value.TotalSeconds)} s left"),
            _ => Invariant($"about {Math.Round(left.Value.TotalMinutes)} min left"),
        };

    private ReportProgress Phase(string title, TimeSpan shownAfter)
    {
        PhaseClock? clock = null;
        return (done, total) =>
        {
            lock (gate)
            {
                clock ??= new(time);
                TimeSpan? left = clock.TimeLeft(done, total);
                if (clock.Elapsed >= shownAfter)
                    Show(title, Math.Min(done, total), total, InWords(left));
            }
        };
    }
}

using SkuGrid.Planning.Backtests;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Studies;

/// <summary>The periods that a study replays: the latest, after enough for the empty shelves to fill.</summary>
/// <param name="Start">The first that is planned.</param>
/// <param name="Warmup">How many from there are not counted.</param>
internal readonly record struct StudyWindow(Period Start, int Warmup)
{
    private const int FewestCounted = 4;

    // A few SKUs with very long lead times must not use up all the history.
    private const double ShareOfLeadTimes = 0.9;

    /// <summary>At least as many periods as are counted stay before the start, to learn from.</summary>
    public static StudyWindow Of(SalesHistory history)
    {
        (int mostCounted, int settling) = history.Calendar.Kind switch
        {
            PeriodKind.Day => (91, 14),
            PeriodKind.Week => (26, 2),
            _ => (12, 1),
        };
        int[] leadTimes = [.. history.Items.Select(item => item.LeadTime).Order()];
        int warmup = leadTimes[(int)(ShareOfLeadTimes * (leadTimes.Length - 1))] + settling;
        int periods = history.End - history.First;
        int counted = Math.Min(mostCounted, (periods - warmup) / 2);
        if (counted < FewestCounted)
        {
            string needed = $"{warmup + 2 * FewestCounted} {history.Calendar.Noun()}s";
            throw new InputException("sales", $"a replay needs {needed} of them, and the store has {periods}.");
        }

        return new(history.End - counted - warmup, warmup);
    }
}

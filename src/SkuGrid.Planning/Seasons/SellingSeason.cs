using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Seasons;

/// <summary>
/// The year of an item that is sold for some months and not at all in the others. Smoothing, which suits a season that
/// swells and ebbs, would start it too low and end it too late.
/// </summary>
internal sealed class SellingSeason
{
    // Each slot of the year must have been seen this often, and each must agree with the other years.
    private const int FewestYears = 2;

    private const double ShortestPause = 0.25;

    // Within the season nearly every period has sales, and a slot so many that its silence could not be chance.
    private const double LeastShareSelling = 0.85;
    private const double FewestUnitsInSlot = 5;

    // Not zero, since factors are divided by.
    private const float OutOfSeason = 0.001f;

    private readonly double[] sold;
    private readonly int[] seen;
    private readonly int[] selling;

    private SellingSeason(int slots)
    {
        sold = new double[slots];
        seen = new int[slots];
        selling = new int[slots];
    }

    private int Slots => sold.Length;

    /// <summary>A factor for each slot of the year, with a mean of 1; null unless the item is such a one.</summary>
    /// <param name="calendar">The periods.</param>
    /// <param name="cut">The period after the history's last.</param>
    /// <param name="history">The SKU's sales.</param>
    public static float[]? Factors(PeriodCalendar calendar, Period cut, ReadOnlySpan<Observation> history)
    {
        int periodsPerYear = LevelledHistory.PeriodsPerYear(calendar);
        if (history.Length < FewestYears * periodsPerYear || LongestSilence(history) < ShortestPause * periodsPerYear)
            return null;

        var season = new SellingSeason(Season.YearSlots(calendar));
        for (int t = 0; t < history.Length; t++)
        {
            if (history[t].ShowsDemand())
                season.Add(Season.YearSlot(calendar, cut - (history.Length - t)), history[t].Sold);
        }

        return season.IsSharp(periodsPerSlot: periodsPerYear / season.Slots) ? season.Normalised() : null;
    }

    // Spares nearly every SKU the tally.
    private static int LongestSilence(ReadOnlySpan<Observation> history)
    {
        int longest = 0;
        int current = 0;
        foreach (Observation period in history)
        {
            current = period.Sold > 0 ? 0 : current + 1;
            longest = Math.Max(longest, current);
        }

        return longest;
    }

    private void Add(int slot, double units)
    {
        sold[slot] += units;
        seen[slot]++;
        selling[slot] += units > 0 ? 1 : 0;
    }

    private bool IsSharp(int periodsPerSlot)
    {
        int[] inSeason = [.. Enumerable.Range(0, Slots).Where(slot => selling[slot] > 0)];
        int starts = inSeason.Count(slot => selling[(slot + Slots - 1) % Slots] == 0);
        bool isOneStretch = starts == 1 && Slots - inSeason.Length >= ShortestPause * Slots;
        if (!isOneStretch || seen.Min() <= (FewestYears - 1) * periodsPerSlot)
            return false;

        int periodsInSeason = inSeason.Sum(slot => seen[slot]);
        return selling.Sum() >= LeastShareSelling * periodsInSeason
            && sold.Sum() * periodsPerSlot >= FewestUnitsInSlot * periodsInSeason;
    }

    private float[] Normalised()
    {
        double[] means = [.. Enumerable.Range(0, Slots).Select(MeanOf)];
        double overall = means.Average();
        return [.. means.Select(mean => Math.Max(OutOfSeason, (float)Math.Round(mean / overall, 3)))];
    }

    /// <summary>How often the slot sells is its own. How much it then sells is smoothed with its neighbours.</summary>
    private double MeanOf(int slot)
    {
        if (selling[slot] == 0)
            return 0;

        int[] around = [(slot + Slots - 1) % Slots, slot, slot, (slot + 1) % Slots];
        double whenSelling = around.Sum(each => sold[each]) / around.Sum(each => selling[each]);
        return whenSelling * selling[slot] / seen[slot];
    }
}

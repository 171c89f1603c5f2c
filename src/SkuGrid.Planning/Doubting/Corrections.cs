using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;
using static System.FormattableString;

namespace SkuGrid.Planning.Doubting;

/// <summary>
/// Collects the stored totals that an input lowers, since a late line that replaces one looks just so.
/// </summary>
internal sealed class Corrections
{
    private readonly List<(SkuId Id, SalesEntry Before, SalesEntry After)> lowered = [];

    /// <summary>Both lists are in date order, and the second has every date of the first.</summary>
    public void Compare(SkuId id, List<SalesEntry> before, List<SalesEntry> after)
    {
        int at = 0;
        foreach (SalesEntry old in before)
        {
            while (after[at].Date < old.Date)
                at++;
            if (after[at].Sold < old.Sold)
                lowered.Add((id, old, after[at]));
        }
    }

    /// <param name="input">The input.</param>
    /// <param name="isByLines">
    /// Whether a SKU's total of a day was worked out from lines that could be told apart.
    /// </param>
    public void Report(Input input, Func<SkuId, DateOnly, bool> isByLines)
    {
        var doubtful = lowered
            .Where(change => !isByLines(change.Id, change.Before.Date))
            .OrderByDescending(change => change.Before.Sold - change.After.Sold)
            .ToArray();
        if (doubtful.Length == 0)
            return;

        static string Change(SalesEntry before, SalesEntry after) =>
            Invariant($"{PeriodCalendar.Iso(before.Date)} from {before.Sold:0.###} to {after.Sold:0.###}");

        var greatest = doubtful[0];
        input.Warnings.Add(
            $"sales: {doubtful.Length} earlier day(s) were corrected downwards, most of all '{greatest.Id}' on "
                + $"{Change(greatest.Before, greatest.After)}. A row replaces its day's total. "
                + "If it was a late line, send the whole day again."
        );
        foreach ((SkuId id, SalesEntry before, SalesEntry after) in doubtful.DistinctBy(change => change.Id))
            input.Doubts.Add(new(DoubtKind.LoweredTotal, id, $"Its sales were corrected on {Change(before, after)}."));
    }
}

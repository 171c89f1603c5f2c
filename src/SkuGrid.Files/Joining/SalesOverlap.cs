using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Files;

/// <summary>The SKUs and dates that two files of sales have in common, and whether they are the same sales.</summary>
internal sealed class SalesOverlap(Part older, Part newer)
{
    // Lines of different tills seldom share a time and a receipt. Totals of slow movers often agree by chance.
    private const double LeastShareOfSameLines = 0.3;
    private const double LeastShareOfSameTotals = 0.7;

    // Files that agree so well are copies, even where others are to be added up.
    private const double LeastShareOfCopy = 0.9;
    private const int FewestDaysOfCopy = 7;

    private readonly DateOnly first = new[] { older.Input.SalesDates.Min, newer.Input.SalesDates.Min }.Max();
    private readonly DateOnly last = older.Input.SalesDates.Max;
    private readonly SkuId[] shared = [.. older.Input.Sales.Keys.Where(newer.Input.Sales.ContainsKey)];

    private bool HaveLines =>
        older.Input.Lines.Count > 0
        && newer.Input.Lines.Count > 0
        && older.Plan.Sample.Fingerprint == newer.Plan.Sample.Fingerprint;

    private string Both => $"{older.Name} and {newer.Name}";

    private string When => $"from {PeriodCalendar.Iso(first)} to {PeriodCalendar.Iso(last)}";

    /// <summary>Takes out of one file what the other repeats, and says so.</summary>
    public void Settle(Input input)
    {
        if (first > last)
            return;

        (int days, int same) = Compare();
        if (days == 0)
            return;

        Overlap? asked = newer.Plan.Options.Overlap ?? older.Plan.Options.Overlap;
        bool areSame = same >= days * (HaveLines ? LeastShareOfSameLines : LeastShareOfSameTotals);
        bool areOtherLines = older.Input.Lines.Count > 0 && newer.Input.Lines.Count > 0 && !areSame;
        bool isCopy = same >= FewestDaysOfCopy && same >= days * LeastShareOfCopy;
        if ((asked == Overlap.Add && !isCopy) || (asked is null && areOtherLines))
        {
            ReportSum(input);
            return;
        }

        if (!areSame && asked is null && !NewerLikelyCorrects())
        {
            throw new InputException(
                newer.Name,
                $"it differs from {older.Name} for the same SKUs {When}. {Part.OverlapHint}"
            );
        }

        foreach (SkuId id in shared)
            CountOnce(id);
        if (areSame || asked is not null)
            input.Notes.Add($"{Both} overlap {When}. Each sale counts once.");
        else
            input.Warnings.Add($"{Both} differ {When}, and the second was used. If both count, give --overlap add.");
    }

    private void ReportSum(Input input)
    {
        input.Notes.Add($"{Both} have different sales {When}, which were added up.");

        int daysBehind = newer.Input.SalesDates.Max.DayNumber - last.DayNumber;
        int usualGap = StrayDates.Gaps([.. older.Input.SalesDates]).DefaultIfEmpty().Max();
        bool ranAlongside = last.DayNumber - first.DayNumber > daysBehind;
        if (daysBehind > usualGap && ranAlongside)
        {
            input.Warnings.Add(
                $"{older.Name} ends {daysBehind} day(s) before {newer.Name}, and counts as having sold nothing since. "
                    + "Export both up to the same day."
            );
        }
    }

    private bool NewerLikelyCorrects()
    {
        int overlap = last.DayNumber - first.DayNumber;
        int newerSpan = newer.Input.SalesDates.Max.DayNumber - newer.Input.SalesDates.Min.DayNumber;
        return newer.Plan.IsPlain != older.Plan.IsPlain || 2 * overlap < newerSpan;
    }

    private Dictionary<DateOnly, double> Totals(Part part, SkuId id) =>
        part
            .Input.Sales[id]
            .Where(entry => entry.Date >= first && entry.Date <= last && entry.Net != 0)
            .ToDictionary(entry => entry.Date, entry => entry.Net);

    private HashSet<DateOnly> DaysWithSameLines(SkuId id)
    {
        ILookup<DateOnly, LineBatch> newerLines = newer
            .Input.Lines.GetValueOrDefault(id, [])
            .ToLookup(batch => batch.Date);
        IEnumerable<LineBatch> olderLines = older.Input.Lines.GetValueOrDefault(id, []);
        return [.. olderLines.Where(batch => newerLines[batch.Date].Any(batch.Overlaps)).Select(batch => batch.Date)];
    }

    /// <summary>On how many of the SKUs' days either file has sales, and on how many they agree.</summary>
    private (int Days, int Same) Compare()
    {
        int days = 0;
        int same = 0;
        foreach (SkuId id in shared)
        {
            Dictionary<DateOnly, double> ofOlder = Totals(older, id);
            Dictionary<DateOnly, double> ofNewer = Totals(newer, id);

            // What an earlier comparison has taken out is no evidence.
            if (ofOlder.Count == 0)
                continue;
            days += HaveLines ? ofOlder.Keys.Count(ofNewer.ContainsKey) : ofOlder.Keys.Union(ofNewer.Keys).Count();
            same += HaveLines ? DaysWithSameLines(id).Count : ofOlder.Intersect(ofNewer).Count();
        }

        return (days, same);
    }

    private void CountOnce(SkuId id)
    {
        // The newer export may begin in mid-day, and then the older has more of that day.
        bool newerBeginsLater = newer.Input.SalesDates.Min > older.Input.SalesDates.Min;
        bool olderHasMore = Totals(older, id).GetValueOrDefault(first) > Totals(newer, id).GetValueOrDefault(first);
        bool keepsFirstDay = HaveLines && newerBeginsLater && olderHasMore;
        if (keepsFirstDay)
            Remove(newer, id, date => date == first);
        Remove(older, id, date => date > first || (date == first && !keepsFirstDay));
    }

    private static void Remove(Part part, SkuId id, Func<DateOnly, bool> isRepeated)
    {
        part.Input.Sales[id].RemoveAll(entry => isRepeated(entry.Date));
        part.Input.Lines.GetValueOrDefault(id)?.RemoveAll(batch => isRepeated(batch.Date));
    }
}

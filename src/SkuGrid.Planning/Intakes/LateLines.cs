using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;

namespace SkuGrid.Planning.Intakes;

/// <summary>
/// Till lines for a day that the store already has. They replace the lines that they repeat, and add to the others.
/// </summary>
/// <param name="input">The input, whose totals this changes.</param>
internal sealed class LateLines(Input input)
{
    /// <summary>For how many days before a SKU's last line its lines are known again.</summary>
    public const int Days = 35;

    private readonly HashSet<(SkuId Id, DateOnly Date)> joined = [];
    private readonly HashSet<SkuId> addedTo = [];

    /// <summary>Whether a day's total was worked out from both stored and new lines.</summary>
    public bool IsJoined(SkuId id, DateOnly date) => joined.Contains((id, date));

    /// <summary>Sets the SKU's totals in the input, and returns the lines to keep, in date order.</summary>
    public List<LineBatch> Join(SkuId id, List<LineBatch> stored)
    {
        SalesList entries = input.Sales[id];
        List<LineBatch> given = input.Lines.GetValueOrDefault(id, []);
        if (stored.Count == 0 || AreMarkedAnew(given, stored))
            return Recent(given);

        ILookup<DateOnly, LineBatch> givenByDay = given.ToLookup(batch => batch.Date);
        List<LineBatch> kept = [.. given.Where(batch => !stored.Exists(old => old.Date == batch.Date))];
        foreach (IGrouping<DateOnly, LineBatch> day in stored.GroupBy(batch => batch.Date))
        {
            int at = entries.IndexOf(day.Key);
            if (at < 0 || !entries[at].HasSales)
            {
                kept.AddRange(day);
            }
            else if (givenByDay.Contains(day.Key))
            {
                List<LineBatch> lines = JoinDay(id, [.. day], givenByDay[day.Key]);
                entries[at] = entries[at].WithNet(lines.Sum(batch => batch.Net));
                joined.Add((id, day.Key));
                kept.AddRange(lines);
            }
        }

        return Recent([.. kept.OrderBy(batch => batch.Date).ThenBy(batch => batch.First.Bits)]);
    }

    /// <summary>Leaves a stored day as it is where a longer export of lines begins in the middle of it.</summary>
    public void KeepWholeFirstDay(SkuId id, List<SalesEntry> stored)
    {
        SalesList entries = input.Sales[id];
        DateOnly first = entries[0].Date;
        bool mayBeCutOff = input.Lines.ContainsKey(id) && first == input.SalesDates.Min && first < input.SalesDates.Max;
        if (!mayBeCutOff || IsJoined(id, first))
            return;

        SalesEntry whole = stored.Find(entry => entry.Date == first);
        if (whole.Sold > entries[0].Sold)
            entries[0] = whole;
    }

    public void Report()
    {
        if (addedTo.Count > 0)
            input.Notes.Add($"{SkuId.Several(addedTo)}, have late lines, which were added to their days.");
    }

    // The same days again with none of the same lines: the export has numbered its rows afresh, or changed its clock.
    private static bool AreMarkedAnew(List<LineBatch> given, List<LineBatch> stored)
    {
        const int Convincing = 3;
        static bool IsAlike(LineBatch one, LineBatch other) =>
            one.Date == other.Date && one.Count == other.Count && one.Net == other.Net;

        List<LineBatch> again = given.FindAll(batch => batch.Date >= stored[0].Date && batch.Date <= stored[^1].Date);
        return !again.Exists(batch => stored.Exists(batch.Overlaps))
            && again.Count(batch => stored.Exists(old => IsAlike(batch, old))) >= Convincing;
    }

    private static List<LineBatch> Recent(List<LineBatch> batches) =>
        batches.Count == 0 ? [] : batches.FindAll(batch => batch.Date > batches[^1].Date.AddDays(-Days));

    private List<LineBatch> JoinDay(SkuId id, List<LineBatch> stored, IEnumerable<LineBatch> given)
    {
        List<LineBatch> lines = [.. stored];
        foreach (LineBatch batch in given)
        {
            List<LineBatch> repeated = stored.FindAll(batch.Overlaps);
            if (repeated.Exists(old => IsCutOff(batch, old)))
                continue;
            if (repeated.Count == 0)
                addedTo.Add(id);

            // An export that has grown enough also holds the late lines that were added in between.
            List<LineBatch> spanned = stored.FindAll(old => repeated.Contains(old) || batch.Spans(old));
            bool holdsAll = repeated.Count > 0 && batch.Count >= spanned.Sum(old => old.Count);
            lines.RemoveAll((holdsAll ? spanned : repeated).Contains);
            lines.Add(batch);
        }

        return lines;
    }

    // An export of the last so many days begins and ends in mid-day.
    private bool IsCutOff(LineBatch batch, LineBatch stored)
    {
        if (input.SalesDates.Count < 2 || batch.Count >= stored.Count)
            return false;
        bool lacksMorning = batch.Date == input.SalesDates.Min && batch.First.Bits > stored.First.Bits;
        bool lacksEvening = batch.Date == input.SalesDates.Max && batch.Last.Bits < stored.Last.Bits;
        return lacksMorning || lacksEvening;
    }
}

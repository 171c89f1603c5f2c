using SkuGrid.Planning.Doubting;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Intakes;

/// <summary>Settles where an input's sales end, and so which period comes next.</summary>
/// <param name="input">The input.</param>
/// <param name="calendar">The periods.</param>
/// <param name="timeline">What the store knows of time.</param>
/// <param name="options">What was asked for.</param>
internal sealed class SalesCoverage(Input input, PeriodCalendar calendar, Timeline timeline, PlanOptions options)
{
    private Period Last => calendar.PeriodOf(input.SalesDates.Max);

    private Period? Asked => options.Date is { } date ? calendar.PeriodOf(date) : null;

    // A period that earlier sales have shown whole stays whole.
    private bool LastIsNew => timeline.LastSales is not { } known || Last > known;

    public void Settle(RecentTrade trade, IEnumerable<Item> items)
    {
        if (input.SalesDates.Count == 0)
            return;

        FindUnfinished();
        if (input.LastWholePeriod(calendar) is { } last && (timeline.LastSales ?? last) <= last)
            SilentLocations.Review(input, trade, calendar, last, timeline.LatestPlanned);
        if (calendar.Kind == PeriodKind.Day)
            ShutDays.Cover(input, trade, items, timeline.LastSales, input.Unfinished ?? Asked);
    }

    public void FindUnfinished()
    {
        if (!LastIsNew)
            return;

        input.Reviewed.UnionWith([DoubtKind.UnfinishedPeriod, DoubtKind.ThinLastDay]);
        if (calendar.Kind != PeriodKind.Day)
        {
            if (UnfinishedPeriods.IsUnfinished(input, calendar, timeline.WeekdaysWithRows, Asked > Last))
            {
                LeaveOutLast(
                    $"with those of {PeriodCalendar.Iso(input.SalesDates.Max)}, before their {calendar.Noun()} does"
                );
            }

            return;
        }

        // Whoever names the next day says that this one is over.
        var day = LastDay.Of(input);
        bool isSaidToBeOver = Asked > Last;
        bool isSaidToBeUnfinished = Asked == Last && day.IsThin();
        if (isSaidToBeUnfinished || (day.IsUnfinished() && !isSaidToBeOver))
            LeaveOutLast($"early on {calendar.Name(Last)}");
        else if (day.IsUnfinished() || day.IsThin())
            DoubtLastDay();
    }

    /// <summary>
    /// A count made in the unfinished period lacks what that has sold so far, which its forecast includes.
    /// </summary>
    public void WindCountsBack(Period planned)
    {
        if (input.Unfinished != planned)
            return;

        DateOnly start = calendar.Start(planned);
        foreach (SkuId id in input.Counts.Keys.ToArray())
        {
            IEnumerable<SalesEntry> soFar = input.Sales.GetValueOrDefault(id, []).BackTo(start);
            input.Counts[id] += Math.Max(0, soFar.Sum(entry => entry.Net));
        }
    }

    private void LeaveOutLast(string when)
    {
        input.Unfinished = Last;
        string unfinished = $"{calendar.Noun()} of {calendar.Name(Last)}";
        input.Warnings.Add(
            $"The sales end {when}. The {unfinished} is unfinished, and does not count until the rest is sent."
        );
        input.Doubts.Add(
            new(DoubtKind.UnfinishedPeriod, Doubt.Everything, $"The unfinished {unfinished} is left out.")
        );
    }

    private void DoubtLastDay()
    {
        string day = calendar.Name(Last);
        input.Warnings.Add(
            $"The last day, {day}, sold far less than usual, and counts as whole. "
                + $"If it is unfinished, give --date {day} to plan without it."
        );
        input.Doubts.Add(new(DoubtKind.ThinLastDay, Doubt.Everything, $"The sales of {day} may be unfinished."));
    }
}

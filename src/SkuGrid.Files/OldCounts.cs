using System.Text.RegularExpressions;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Time;

namespace SkuGrid.Files;

/// <summary>A count stands for the stock after the last sales, even if its file says that it was made before.</summary>
internal static partial class OldCounts
{
    public static void Review(List<SourcePlan> plans, Input input)
    {
        SourcePlan[] lists = [.. plans.Where(plan => plan.Table == KnownTable.Stock)];
        if (lists.Length == 0 || input.SalesDates.Count == 0)
            return;

        input.Reviewed.Add(DoubtKind.OldCount);
        SourcePlan newest = lists.MaxBy(plan => DateOf(plan) ?? DateOnly.MaxValue) ?? lists[0];
        if (DateOf(newest) is not { } counted || counted >= input.SalesDates.Max)
            return;

        string date = PeriodCalendar.Iso(counted);
        input.Warnings.Add(
            $"{newest.Sample.Name} seems to be of {date}, before the last sales, and is taken as today's stock. "
                + "What has sold since is not taken off. Export it again."
        );
        input.Doubts.Add(new(DoubtKind.OldCount, Doubt.Everything, $"The stock may be that of {date}."));
    }

    /// <summary>The latest date in its column of dates, or else the one in its name.</summary>
    private static DateOnly? DateOf(SourcePlan plan)
    {
        int dateAt = plan.Assignment.Sure(Columns.Date).FirstOrDefault(TableHeader.Absent);
        string[] cells = plan.Sample.Profile(dateAt).Values;
        IEnumerable<string> texts =
            cells.Length > 0 ? cells : DateInName().Matches(plan.Sample.Name).Select(match => match.Value);
        IEnumerable<DateReadings> dates = texts.Select(DateText.Readings);

        // Where day and month cannot be told apart, the later reading is the kinder.
        return dates.SelectMany(date => new[] { date.DayFirst, date.MonthFirst }).Max();
    }

    [GeneratedRegex("(?<![0-9])20[0-9]{2}-?[01][0-9]-?[0-3][0-9]")]
    private static partial Regex DateInName();
}

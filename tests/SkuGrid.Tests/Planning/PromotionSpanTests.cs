using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Time;

namespace SkuGrid.Tests.Planning;

/// <summary>Spans of days are held against plain lists with an entry for each day.</summary>
public sealed class PromotionSpanTests
{
    private const int Days = 30;

    private static readonly DateOnly First = new(2025, 3, 3);

    [Fact]
    public void Overlapping_rows_join_their_kinds_and_take_the_lowest_price()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 500; trial++)
        {
            PromotionSpan[] rows = RandomRows(random);
            (string, double?)? Joined(DateOnly day)
            {
                PromotionSpan[] running = [.. rows.Where(row => row.From <= day && day <= row.To)];
                var kinds = running.Select(row => row.Kind).Except([""]).Order();
                return running.Length == 0 ? null : (string.Join(" + ", kinds), running.Min(row => row.Price));
            }

            Assert.Equal(EachDay().Select(Joined), ByDay(PromotionSpans.Combine(rows)));
        }
    }

    [Fact]
    public void Newer_spans_replace_older_day_by_day_and_the_first_change_is_found()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 500; trial++)
        {
            PromotionSpan[] older = PromotionSpans.WithoutBlanks(PromotionSpans.Combine(RandomRows(random)));
            PromotionSpan[] newer = PromotionSpans.Combine(RandomRows(random));

            PromotionSpan[] joined = PromotionSpans.Overlay(older, newer);
            Assert.Equal(ByDay(newer).Zip(ByDay(older), (now, before) => now ?? before), ByDay(joined));

            PromotionSpan[] kept = PromotionSpans.WithoutBlanks(joined);
            int same = ByDay(kept).Zip(ByDay(older)).TakeWhile(day => day.First == day.Second).Count();
            Assert.Equal(same == Days ? null : First.AddDays(same), PromotionSpans.FirstDifference(older, kept));
        }
    }

    [Theory]
    [InlineData(new[] { 2 }, true, 1.0)]
    [InlineData(new[] { 2, 3 }, true, 2.0 / 7)]
    [InlineData(new[] { 2 }, false, 1.0 / 7)]
    public void A_lone_date_stands_for_its_week_and_several_for_their_days(int[] days, bool areDates, double share)
    {
        var weeks = new PeriodCalendar(PeriodKind.Week);
        DatedPromotion[] rows =
        [
            .. days.Select(First.AddDays).Select(day => new DatedPromotion(new(day, day, "deal", null), areDates)),
        ];

        Assert.Equal(share, Offer.In(weeks.PeriodOf(First), DatedPromotion.Resolve(rows, weeks), weeks).PromotedShare);
    }

    [Fact]
    public void A_day_belongs_to_its_nearest_short_event()
    {
        NamedEvent[] school = [.. EachDay().Select(day => new NamedEvent(day, "School", ""))];
        NamedEvent[] holidays = [new(First.AddDays(10), "Fair", ""), new(First.AddDays(14), "Feast", "")];

        EventMark[] marks = EventMark.Of(school, holidays, PeriodCalendar.Daily);

        string TermOf(int day) => marks.Single(mark => mark.Period.Number == First.DayNumber + day).Term;
        int[] days = [2, 3, 10, 11, 12, 17, 18];
        Assert.Equal(
            ["0|SCHOOL", "-7|FAIR", "0|FAIR", "1|FAIR", "-2|FEAST", "3|FEAST", "0|SCHOOL"],
            days.Select(TermOf)
        );
    }

    [Fact]
    public void Thanksgiving_is_the_fourth_Thursday_of_November()
    {
        var thanksgivings = Country
            .Parse("us", "--country")
            .Holidays(2024, 2026)
            .Where(day => day.Name == "Thanksgiving");

        Assert.Equal([new(2024, 11, 28), new(2025, 11, 27), new(2026, 11, 26)], thanksgivings.Select(day => day.Date));
    }

    private static IEnumerable<DateOnly> EachDay() => Enumerable.Range(0, Days).Select(First.AddDays);

    private static (string Kind, double? Price)?[] ByDay(PromotionSpan[] spans) =>
        [
            .. EachDay()
                .Select(day =>
                    spans
                        .Where(span => span.DaysWithin(day, day) > 0)
                        .Select(span => ((string, double?)?)(span.Kind, span.Price))
                        .SingleOrDefault()
                ),
        ];

    private static PromotionSpan[] RandomRows(Random random)
    {
        string[] kinds = ["", "deal", "feature"];
        double?[] prices = [null, 1, 2];
        PromotionSpan Row(int from) =>
            new(
                First.AddDays(from),
                First.AddDays(random.Next(from, Days)),
                kinds[random.Next(3)],
                prices[random.Next(3)]
            );
        return [.. Enumerable.Range(0, random.Next(6)).Select(_ => Row(random.Next(Days)))];
    }
}

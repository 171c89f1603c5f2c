using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Announcing;

/// <summary>A row of the promotions table.</summary>
/// <param name="Span">Its days, promotion and price.</param>
/// <param name="IsOneDate">Whether it gave a single date, which may stand for a whole week or month.</param>
internal readonly record struct DatedPromotion(PromotionSpan Span, bool IsOneDate)
{
    /// <summary>The place of its file among those of one input, the oldest first.</summary>
    public int File { get; init; }

    /// <summary>
    /// The days that one SKU's rows speak for, in order and without overlaps. A later file replaces an earlier one for
    /// its days, as it would in the store.
    /// </summary>
    public static PromotionSpan[] Resolve(IEnumerable<DatedPromotion> rows, PeriodCalendar calendar) =>
        ByFile(rows, calendar).Aggregate(PromotionSpans.Overlay);

    /// <summary>Whether two files say different things of the same day.</summary>
    public static bool FilesDisagree(List<DatedPromotion> rows, PeriodCalendar calendar)
    {
        if (rows.TrueForAll(row => row.File == rows[0].File))
            return false;

        PromotionSpan[][] files = ByFile(rows, calendar);
        PromotionSpan[] ifLaterHolds = files.Aggregate(PromotionSpans.Overlay);
        PromotionSpan[] ifEarlierHolds = Enumerable.Reverse(files).Aggregate(PromotionSpans.Overlay);
        return !ifLaterHolds.SequenceEqual(ifEarlierHolds);
    }

    private static PromotionSpan[][] ByFile(IEnumerable<DatedPromotion> rows, PeriodCalendar calendar) =>
        [.. rows.GroupBy(row => row.File).OrderBy(file => file.Key).Select(file => OfOneFile(file, calendar))];

    private static PromotionSpan[] OfOneFile(IEnumerable<DatedPromotion> rows, PeriodCalendar calendar)
    {
        if (calendar.Kind == PeriodKind.Day)
            return PromotionSpans.Combine(rows.Select(row => row.Span));

        IEnumerable<PromotionSpan> ranges = rows.Where(row => !row.IsOneDate).Select(row => row.Span);
        IEnumerable<PromotionSpan> dates = rows.Where(row => row.IsOneDate).Select(row => row.Span);
        var byPeriod = dates.GroupBy(span => calendar.PeriodOf(span.From));
        return PromotionSpans.Combine([.. ranges, .. byPeriod.SelectMany(spans => Widened(spans, calendar))]);
    }

    // A period's only date names the period. Several dates are days, or weeks where they are a week apart.
    private static IEnumerable<PromotionSpan> Widened(IGrouping<Period, PromotionSpan> spans, PeriodCalendar calendar)
    {
        DateOnly first = spans.First().From;
        if (spans.All(span => span.From == first))
            return spans.Select(span => span with { From = calendar.Start(spans.Key), To = calendar.End(spans.Key) });

        bool areWeeks = spans.All(span => span.From.DayOfWeek == first.DayOfWeek);
        return areWeeks
            ? spans.Select(span => span with { To = span.From.AddDays(PeriodCalendar.DaysInWeek - 1) })
            : spans;
    }
}

using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Intakes;

/// <summary>Which periods the sales of an input speak for.</summary>
internal static class SalesPeriods
{
    // Fewer dates than this can be a week or a month apart by chance.
    private const int DatesThatShowSpacing = 4;

    // A period whose first day has no rows may just have begun with the shop shut.
    private const int FewestDaysMissing = 2;

    /// <summary>The spacing of the sales, if it is surely longer than such a period.</summary>
    public static PeriodCalendar? CoarserSpacing(Input input, PeriodKind kind)
    {
        PeriodCalendar? spacing = input.SalesDates.Count >= DatesThatShowSpacing ? input.SalesSpacing() : null;
        return spacing is not null && spacing.Kind > kind ? spacing : null;
    }

    /// <summary>
    /// The first period shown whole. Days that begin in mid-period would pass for a poor week or month.
    /// </summary>
    public static Period FirstWhole(Input input, PeriodCalendar calendar)
    {
        DateOnly start = StrayDates.FirstRegular(input.SalesDates);
        Period first = calendar.PeriodOf(start);
        if (input.SalesSpacing() is not { } rows || rows.Kind >= calendar.Kind)
            return first;

        int daysMissing = start.DayNumber - calendar.Start(first).DayNumber;
        bool isPartial = daysMissing >= Math.Max(FewestDaysMissing, rows.Days());
        bool hasLater = calendar.PeriodOf(input.SalesDates.Max) > first;
        return isPartial && hasLater ? first + 1 : first;
    }

    /// <summary>Those for which the store had no sales before, in order.</summary>
    public static Period[] New(Input input, PeriodCalendar calendar, IReadOnlySet<Period> known)
    {
        if (input.SalesDates.Count == 0)
            return [];

        // Only the very start of the history can be cut short; later, earlier files held the rest of the period.
        Period firstNamed = calendar.PeriodOf(input.SalesDates.Min);
        bool followsKnown = known.Any(period => period < firstNamed);
        Period first = followsKnown ? firstNamed : FirstWhole(input, calendar);
        Period until = input.Unfinished ?? calendar.PeriodOf(input.SalesDates.Max) + 1;
        return
        [
            .. Period.Range(first, until).Where(period => !known.Contains(period) && !IsInGap(period, input, calendar)),
        ];
    }

    /// <summary>Whether any day of a period lies between two files.</summary>
    public static bool IsInGap(Period period, Input input, PeriodCalendar calendar) =>
        input.SalesGaps.Exists(gap => calendar.PeriodOf(gap.First) <= period && period <= calendar.PeriodOf(gap.Last));
}

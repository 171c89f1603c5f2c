using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Learning;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Doubting;

/// <summary>Foresees, without a tick, the orders that a leap in sales will drive far above the usual.</summary>
internal static class SalesLeaps
{
    // The fit shrugs off one great period, and follows two.
    private const int PeriodsInLeap = 2;

    private const int DaysLookedAt = 7;
    private const int PeriodsRemembered = 365;

    public static void Warn(Input input, PeriodCalendar calendar, Period planned)
    {
        SkuId[] leaping = [.. input.Sales.Where(sku => HasLeapt(sku.Value, calendar, planned)).Select(sku => sku.Key)];
        if (leaping.Length == 0)
            return;
        input.Warnings.Add(
            $"{SkuId.Several(leaping)}, have just sold far above their usual, which their orders will follow. "
                + "If that was a bulk sale or a slip, correct the sales."
        );
    }

    private static bool HasLeapt(SalesList entries, PeriodCalendar calendar, Period planned)
    {
        if (entries.Count == 0)
            return false;

        Period first = Period.Later(calendar.PeriodOf(entries[0].Date), planned - PeriodsRemembered);
        Observation[] series = Observation.Series(
            entries.ToArray(),
            [],
            first,
            _ => Trading.Open,
            calendar,
            first,
            planned
        );
        Habit habit = default;
        int inARow = 0;
        for (int i = 0; i < series.Length; i++)
        {
            double sold = series[i].Sold;
            inARow = sold > Habit.NotableUnits && habit.IsLeapTo(sold) ? inARow + 1 : 0;
            bool isRecent = (series.Length - 1 - i) * calendar.Days() < DaysLookedAt;
            if (inARow >= PeriodsInLeap && isRecent)
                return true;
            habit = habit.After(calendar, sold, season: 1);
        }

        return false;
    }
}

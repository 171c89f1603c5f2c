using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Doubting;

/// <summary>An order lasts until the next can arrive. Whoever plans daily but orders weekly runs out.</summary>
internal static class SkippedDays
{
    // A long weekend is no habit.
    private const int FewestDays = 6;

    public static void Warn(Input input, IEnumerable<Item> items, PeriodCalendar calendar, int periodsSinceLastPlan)
    {
        if (calendar.Kind != PeriodKind.Day || periodsSinceLastPlan < FewestDays)
            return;

        IEnumerable<Item> daily = items.Where(item =>
            item is { Active: true, OrderDays: OrderDays.Any, ReviewPeriod: null or 1 }
        );
        SkuId[] ids = [.. daily.Select(item => item.Id)];
        if (ids.Length == 0)
            return;
        input.Warnings.Add(
            $"The last plan was {periodsSinceLastPlan} days ago, but {SkuId.Several(ids)}, "
                + "are ordered for one day only. "
                + "If you order once a week, give them a review_period of 7d, or start a store with --period week."
        );
    }
}

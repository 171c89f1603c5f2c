using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Doubting;

/// <summary>
/// An export has no rows for the weekdays on which the shop is always shut. Just before and after it, such days are
/// not missing, and no day to plan if some SKU cannot be ordered then, or its goods would come to a shut shop.
/// </summary>
internal static class ShutDays
{
    /// <param name="input">Daily sales, to whose dates the shut days are added.</param>
    /// <param name="trade">When the shop sold.</param>
    /// <param name="items">The items.</param>
    /// <param name="lastKnown">The store's last day with sales.</param>
    /// <param name="asked">The day to plan, if the user has named it.</param>
    public static void Cover(Input input, RecentTrade trade, IEnumerable<Item> items, Period? lastKnown, Period? asked)
    {
        PeriodCalendar calendar = PeriodCalendar.Daily;
        Period first = calendar.PeriodOf(input.SalesDates.Min);
        Period last = calendar.PeriodOf(input.SalesDates.Max);
        HashSet<int> shutWeekdays = trade.ShutWeekdays(last);
        bool IsShut(Period day) => shutWeekdays.Contains(PeriodCalendar.Weekday(day));

        for (Period day = first - 1; IsShut(day) && day > lastKnown; day -= 1)
            input.SalesDates.Add(calendar.Start(day));

        Period nextOpen = last + 1;
        while (IsShut(nextOpen))
            nextOpen++;
        if (nextOpen == last + 1)
        {
            if (asked is null)
                WarnIfNeverOpen(input, trade, items, nextOpen);
            return;
        }

        bool CannotOrder(Item item) => !item.OrdersOn(last + 1) || IsShut(last + 1 + item.LeadTime);
        bool stepsOver = asked is null && items.Any(item => item.Active && CannotOrder(item));
        Period until = stepsOver ? nextOpen : Period.Earlier(nextOpen, asked ?? last);
        foreach (Period day in Period.Range(last + 1, until))
            input.SalesDates.Add(calendar.Start(day));
        if (stepsOver)
        {
            input.Notes.Add(
                $"The shop is always shut on {calendar.Start(last + 1).DayOfWeek}s and some SKUs cannot be ordered "
                    + $"then, so the plan is for {calendar.Name(nextOpen)}."
            );
        }
    }

    // A week or two of sales are too few to be sure that the shop is always shut.
    private static void WarnIfNeverOpen(Input input, RecentTrade trade, IEnumerable<Item> items, Period day)
    {
        const int Week = PeriodCalendar.DaysInWeek;
        bool hasBeenOpen = trade.SoldAnywhere(day - Week) || trade.SoldAnywhere(day - 2 * Week);
        if (hasBeenOpen || items.Any(item => item.Active && item.OrdersOn(day)))
            return;

        DateOnly date = PeriodCalendar.Daily.Start(day);
        input.Warnings.Add(
            $"No SKU can be ordered on {date.DayOfWeek} {PeriodCalendar.Iso(date)}, the day after the last sales. "
                + "If the shop was shut then, give the --date to plan."
        );
    }
}

using SkuGrid.Inventory;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Supply;

/// <summary>When one SKU can order, and when its orders arrive.</summary>
/// <param name="item">The SKU's settings.</param>
/// <param name="calendar">The periods.</param>
/// <param name="closures">Those of the item's supplier.</param>
internal sealed class OrderCalendar(Item item, PeriodCalendar calendar, SupplierClosure[] closures)
{
    /// <summary>No order looks further ahead than this: the longest lead time, and as long a cover.</summary>
    public const int FurthestLook = 2 * Projection.MaxLeadTime;

    private int ReviewPeriod => item.ReviewPeriod ?? 1;

    /// <summary>At most how many periods ahead an order of this item looks.</summary>
    public int Reach()
    {
        int waitForOrderDay = item.OrderDays == OrderDays.Any ? 0 : PeriodCalendar.DaysInWeek;
        bool looksFar = closures.Length > 0 || item.TakesBackorders();
        int cycle = ReviewPeriod + waitForOrderDay;

        // Fresh goods are followed through their life, and that of the orders after them.
        const int LivesFollowed = 3;
        const int LaterCycles = 4;
        int ofLife = item.ShortLife(calendar) is { } life ? LivesFollowed * life + LaterCycles * cycle : 0;
        return item.LeadTime + cycle + ofLife + (looksFar ? FurthestLook : 0);
    }

    /// <param name="period">The period to plan.</param>
    /// <param name="lastReview">The latest earlier period in which the SKU could order, if there was one.</param>
    public OrderTiming TimingIn(Period period, Period? lastReview)
    {
        bool ordersEveryPeriod = ReviewPeriod == 1 && item.OrderDays == OrderDays.Any && closures.Length == 0;
        if (ordersEveryPeriod)
            return new(Pause.None, item.LeadTime, Cover: 1);

        Period due = ArrivalOf(period);
        Pause pause = SupplierPauseIn(period);
        if (pause == Pause.None && lastReview is { } last && period < last + ReviewPeriod)
            pause = Pause.BetweenReviews;
        if (pause != Pause.None)
            return new(pause, due - period, Cover: 1);

        Period relief = ArrivalOf(NextOrder(period, due));
        return new(Pause.None, due - period, Math.Clamp(relief - due, 1, Projection.MaxLeadTime));
    }

    /// <summary>
    /// The periods from the arrival of an order that is placed now until each later one could arrive, as far as a limit.
    /// </summary>
    public int[] CoversFrom(Period period, int limit)
    {
        Period due = ArrivalOf(period);
        List<int> covers = [];
        Period next = NextOrder(period, due);
        do
        {
            Period arrival = ArrivalOf(next);
            covers.Add(Math.Clamp(arrival - due, 1, Projection.MaxLeadTime));
            next = NextOrder(next, arrival);
        } while (covers[^1] < limit && covers.Count < limit);

        return [.. covers.Distinct()];
    }

    /// <summary>The present chance to order and each later one, without end, in periods from now.</summary>
    public IEnumerable<(int Placed, int Arrives)> ChancesFrom(Period period)
    {
        Period placed = period;
        Period arrival = ArrivalOf(period);
        while (true)
        {
            yield return (placed - period, arrival - period);
            placed = NextOrder(placed, arrival);
            arrival = Period.Later(arrival + 1, ArrivalOf(placed));
        }
    }

    /// <summary>The most periods from one delivery to the next, closures aside.</summary>
    public int LongestGap()
    {
        var open = new OrderCalendar(item, calendar, closures: []);
        int[] arrivals =
        [
            .. open.ChancesFrom(new(0)).Skip(1).Take(PeriodCalendar.DaysInWeek + 1).Select(chance => chance.Arrives),
        ];
        return arrivals.Zip(arrivals.Skip(1), (one, next) => next - one).Max();
    }

    // A later order that a closure holds back until the same day does not relieve this one.
    private Period NextOrder(Period period, Period due)
    {
        Period next = period + ReviewPeriod;
        while (next < period + FurthestLook)
        {
            if (SupplierPauseIn(next) != Pause.None)
                next++;
            else if (ArrivalOf(next) == due)
                next += ReviewPeriod;
            else
                break;
        }

        return next;
    }

    private Period ArrivalOf(Period placed)
    {
        Period firstOpen = SupplierClosure.FirstOpen(closures, calendar, placed + item.LeadTime);
        return Period.Earlier(firstOpen, placed + Projection.MaxLeadTime);
    }

    private Pause SupplierPauseIn(Period period)
    {
        if (SupplierClosure.IsClosed(closures, calendar, period))
            return Pause.SupplierClosed;
        return IsOrderDay(period) ? Pause.None : Pause.NotAnOrderDay;
    }

    private bool IsOrderDay(Period period) => calendar.Kind != PeriodKind.Day || item.OrdersOn(period);
}

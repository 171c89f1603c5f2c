using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>The days on which a supplier neither takes orders nor delivers. An empty name stands for every supplier.</summary>
internal readonly record struct SupplierClosure(string Supplier, DateOnly From, DateOnly To)
{
    public static SupplierClosure[] Of(IEnumerable<SupplierClosure> all, Item item) => [.. all.Where(closure => closure.Supplier.Length == 0 || closure.Supplier == item.Supplier)];

    /// <summary>The first period from this one that none of the closures covers. A period is closed if its first day is.</summary>
    public static int FirstOpen(SupplierClosure[] closures, PeriodCalendar calendar, int period)
    {
        while (closures.Any(closure => closure.From <= calendar.Start(period) && calendar.Start(period) <= closure.To))
            period++;
        return period;
    }
}

/// <summary>Why no order can be placed in a period.</summary>
internal enum Pause
{
    None,
    BetweenReviews,
    NotAnOrderDay,
    SupplierClosed,
}

/// <summary>When an order placed in a period arrives, and how long it must last.</summary>
/// <param name="Pause">Why none can be placed, if so.</param>
/// <param name="LeadTime">Periods until it arrives: the item's, or more where the supplier is closed then.</param>
/// <param name="Cover">Periods from then until a later order can arrive.</param>
internal readonly record struct OrderCalendar(Pause Pause, int LeadTime, int Cover)
{
    /// <summary>The periods that the order must see the shelf through, the present one included.</summary>
    public int Horizon => LeadTime + Cover;

    /// <param name="item">The SKU's settings.</param>
    /// <param name="calendar">The periods.</param>
    /// <param name="closures">Those of the item's supplier.</param>
    /// <param name="period">The period to plan.</param>
    /// <param name="lastReview">The latest earlier period in which the SKU could order, if there was one.</param>
    public static OrderCalendar For(Item item, PeriodCalendar calendar, SupplierClosure[] closures, int period, int? lastReview)
    {
        int review = item.ReviewPeriod ?? 1;
        if (review == 1 && item.OrderDays == OrderDays.Any && closures.Length == 0)
            return new(Pause.None, item.LeadTime, 1);

        Pause PauseIn(int when) => SupplierClosure.FirstOpen(closures, calendar, when) > when ? Pause.SupplierClosed
            : calendar.Kind == PeriodKind.Day && item.OrderDays != OrderDays.Any && !item.OrderDays.HasFlag((OrderDays)(1 << Season.WeekdaySlot(when))) ? Pause.NotAnOrderDay
            : Pause.None;
        int Arrival(int placed) => Math.Min(SupplierClosure.FirstOpen(closures, calendar, placed + item.LeadTime), placed + Projection.MaxLeadTime);

        Pause pause = PauseIn(period) is not Pause.None and var closed ? closed : period < lastReview + review ? Pause.BetweenReviews : Pause.None;
        int due = Arrival(period);
        if (pause != Pause.None)
            return new(pause, due - period, 1);

        // A later order that a closure holds back until the same day does not relieve this one.
        int next = period + review;
        while (next < period + 2 * Projection.MaxLeadTime && (PauseIn(next) != Pause.None || Arrival(next) == due))
            next += PauseIn(next) == Pause.None ? review : 1;
        return new(Pause.None, due - period, Math.Clamp(Arrival(next) - due, 1, Projection.MaxLeadTime));
    }
}

using SkuGrid.Planning.Announcing;

namespace SkuGrid.Files;

/// <summary>Reads promotions.csv and events.csv.</summary>
internal static class CalendarTables
{
    public static readonly Column EventName = new("name", "event event_name holiday holiday_name description");

    private static readonly Column From = new("from", "start start_date first_day valid_from date_from begin");
    private static readonly Column To = new("to", "until through end end_date last_day valid_to date_to");
    private static readonly Column Kind = new("promotion", "promo on_promotion promotion_type promo_type kind type");
    private static readonly Column Price = new("price", "promo_price promotion_price sale_price sell_price unit_price");

    public static bool HasDays(Assignment columns) =>
        columns.Has(Columns.Date) || (columns.Has(From) && columns.Has(To));

    public static void ReadPromotions(RowReader row)
    {
        var days = DayColumns.Find(row);
        int kindAt = row.Header.Find(Kind);
        int priceAt = row.FindNumbers(Price);

        // A bare list of SKUs and dates can only be one of promotions.
        string kindOfEveryRow = priceAt == TableHeader.Absent ? PromotionSpan.Flagged : "";
        Dictionary<string, string> kinds = [];
        string KindOfRow()
        {
            string cell = row.Table[kindAt];
            if (!kinds.TryGetValue(cell, out string? kind))
                kinds[cell] = kind = PromotionKind.Of(row.Label(cell));
            return kind;
        }

        row.ForEachRow(id =>
        {
            (DateOnly from, DateOnly to, bool isOneDate) = days.Read(row);
            string kind = kindAt == TableHeader.Absent ? kindOfEveryRow : KindOfRow();
            row.Input.Promotions.ListOf(id).Add(new(new(from, to, kind, ReadPrice(row, priceAt)), isOneDate));
        });
    }

    public static void ReadEvents(RowReader row)
    {
        var days = DayColumns.Find(row);
        int locationAt = row.Header.ClaimedPosition(Columns.Location);
        row.ForEachRow(() =>
        {
            (DateOnly from, DateOnly to, _) = days.Read(row);
            string name = row.Label(row.Table.KeyAt);
            if (name.Length == 0)
                throw row.Refuse(row.Table.KeyAt, "the event needs a name, by which it is known again next time.");
            if (to.DayNumber - from.DayNumber >= Limits.EventDays)
                throw row.Refuse(days.ToAt, $"an event lasts at most {Limits.EventDays} days.");

            for (DateOnly date = from; date <= to; date = date.AddDays(1))
                row.Input.Events.Add(new(date, name, row.Text(locationAt)));
        });
    }

    private static double? ReadPrice(RowReader row, int at)
    {
        if (row.Table[at].Contains('%'))
            throw row.Refuse(at, "give the price that customers pay, and not the discount.");

        // An amount that cannot be read is refused, since the order would follow another price without a word.
        double? price = row.Money(at) ?? row.OptionalNumber(at);
        if (price < 0)
            throw row.Refuse(at, "a price must not be negative.");

        // Exports write 0 where there is no special price.
        return price > 0 ? price : null;
    }

    /// <summary>Where a row's days are: one date, or the first and the last.</summary>
    private readonly record struct DayColumns(int DateAt, int FromAt, int ToAt)
    {
        public static DayColumns Find(RowReader row)
        {
            int fromAt = row.FindDates(From);
            int dateAt = fromAt == TableHeader.Absent ? row.RequireDates(Columns.Date) : row.FindDates(Columns.Date);
            int toAt = fromAt == TableHeader.Absent ? row.FindDates(To) : row.RequireDates(To);
            return new(dateAt, fromAt, toAt);
        }

        public (DateOnly From, DateOnly To, bool IsOneDate) Read(RowReader row)
        {
            bool hasFrom = !row.IsEmpty(FromAt) || DateAt == TableHeader.Absent;
            DateOnly from = row.Date(hasFrom ? FromAt : DateAt);
            if (!hasFrom && row.IsEmpty(ToAt))
                return (from, from, IsOneDate: true);
            if (row.IsEmpty(ToAt))
                throw row.Refuse(ToAt, "the last day is needed. If there is no end yet, give a day far ahead.");

            DateOnly to = row.Date(ToAt);
            if (to < from)
                throw row.Refuse(ToAt, "the last day lies before the first.");
            return (from, to, IsOneDate: false);
        }
    }
}

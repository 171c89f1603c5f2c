using SkuGrid.Planning.Refusals;
using static SkuGrid.Files.CellException;

namespace SkuGrid.Files;

/// <summary>Reads the dates of one table, and settles the order of day and month when a date needs it.</summary>
internal sealed class DateReader(Table table, ReadContext context)
{
    private const int MostRemembered = 100_000;

    /// <summary>The texts that have been read and checked, so that each is parsed only once.</summary>
    private readonly Dictionary<string, DateOnly> remembered = [];

    private readonly HashSet<int> columns = [];

    /// <summary>The order that the user gave, or that was settled for the first date that needed one.</summary>
    public DateOrder? Order { get; private set; } = context.Options.DateOrder;

    /// <summary>
    /// The dates are of the past, so that a year of two digits far ahead must have been meant as a day.
    /// </summary>
    public bool IsHistory { get; set; }

    public void Declare(int at) => columns.Add(at);

    /// <summary>The date in a cell of the current row.</summary>
    public DateOnly Read(int at) => Read(table[at], table.PlaceOf(at));

    /// <summary>The date in a column's header. A bad one refuses the whole table.</summary>
    public DateOnly ReadHeader(int at)
    {
        string name = table.Header[at];
        try
        {
            return Read(name, table.Header.PlaceOf(name));
        }
        catch (CellException error)
        {
            throw new InputException([error.Problem]);
        }
    }

    private DateOnly Read(string text, Place place)
    {
        // A till's timestamps seldom repeat, but their dates do.
        int clock = ClockText.Start(text);
        ReadOnlySpan<char> day = clock > 0 ? text.AsSpan(0, clock) : text;
        var byDay = remembered.GetAlternateLookup<ReadOnlySpan<char>>();
        if (byDay.TryGetValue(day, out DateOnly known))
            return known;

        DateOnly date = Parse(text, place);
        if (DateText.IsSerial(text))
            date = date.AddDays(table.Dialect.SerialDaysLate);
        RefuseIfImplausible(date, text, place);
        if (remembered.Count < MostRemembered)
            byDay[day] = date;
        return date;
    }

    private DateOnly Parse(string text, Place place)
    {
        DateReadings readings = DateText.Readings(text);
        if (readings.DependsOnOrder)
            return InTableOrder(readings, text, place);
        if (readings.DayFirst is { } date)
            return date;
        if (text.Length == 0)
            throw new CellException(place, "a date is needed here.");
        throw new CellException(place, $"{Quoted(text)} is not a date. Write it as 2024-04-15.");
    }

    private DateOnly InTableOrder(DateReadings readings, string text, Place place)
    {
        Order ??= SettleOrder(text, place);

        bool isDayFirst = Order == DateOrder.DayFirst;
        DateOnly? date = isDayFirst ? readings.DayFirst : readings.MonthFirst;
        if (date is null)
        {
            string first = isDayFirst ? "day" : "month";
            throw new CellException(place, $"{Quoted(text)} is not a date with the {first} first, as the others are.");
        }

        return date.Value;
    }

    /// <summary>The order that the header shows, or else any cell, or else an earlier table or file.</summary>
    private DateOrder SettleOrder(string text, Place place)
    {
        DateOrder? order = Evidence.InHeader(table, OrderShownBy)
            ?? Evidence.InCells(table, columns, OrderShownBy)
            ?? context.UsualOrder;
        if (order is null)
        {
            string cause =
                $"in {Quoted(text)} day and month cannot be told apart. "
                + "Give --date-order day-first or --date-order month-first.";
            throw new InputException([new Problem(place, cause)]);
        }

        return order.Value;
    }

    private void RefuseIfImplausible(DateOnly date, string text, Place place)
    {
        DateOnly today = context.Options.Today;
        if (!Limits.Allows(date, today))
        {
            throw new CellException(
                place,
                $"{Quoted(text)} lies before {Limits.EarliestYear} or more than {Limits.YearsAhead} years ahead."
            );
        }

        if (IsHistory && date > today.AddYears(1) && !DateText.HasWholeYear(text))
        {
            throw new CellException(
                place,
                $"{Quoted(text)} would lie in {date.Year}. Write it in full, as 2024-04-15."
            );
        }
    }

    private static DateOrder? OrderShownBy(string cell) => DateText.Readings(cell).ShownOrder;
}

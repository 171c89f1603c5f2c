using SkuGrid.Inventory;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Files;

/// <summary>The kinds of cell in items.csv. Each reads the current row at a position, or refuses it.</summary>
internal static class ItemCells
{
    public static string Text(RowReader row, int at) => row.Text(at);

    public static bool NoIfEmpty(RowReader row, int at) => row.Flag(at) ?? false;

    public static bool YesIfEmpty(RowReader row, int at) => row.Flag(at) ?? true;

    public static double Share(RowReader row, int at) => row.Share(at);

    /// <summary>A share that may also be 0 or 1.</summary>
    public static double ShareOrAll(RowReader row, int at)
    {
        double share = row.Fraction(at);
        if (share is < 0 or > 1)
            throw row.Refuse(at, $"'{row.Table[at]}' must lie from 0 to 1. Write 0.6 or 60%.");
        return share;
    }

    public static double NotNegative(RowReader row, int at) => row.NotNegative(at);

    public static double Positive(RowReader row, int at)
    {
        double number = row.Number(at);
        if (number <= 0)
            throw row.Refuse(at, $"'{row.Table[at]}' must be above 0.");
        return number;
    }

    public static string Label(RowReader row, int at) => row.Label(at);

    public static string? Code(RowReader row, int at) => row.IsEmpty(at) ? null : row.Text(at);

    /// <summary>Exports write 0 or a word for a cost that nobody has entered.</summary>
    public static double? Money(RowReader row, int at)
    {
        double? amount = row.Money(at);
        bool isUnreadable = amount is null or < 0 && !row.IsEmpty(at);
        if (isUnreadable && row.Plan.IsStrict)
            throw row.Refuse(at, $"{CellException.Quoted(row.Table[at])} is not an amount of money.");
        if (isUnreadable)
        {
            row.Input.Warnings.Add(
                $"{row.Table.Name}: some cells of '{row.Header[at]}' are no amounts, and count as unknown."
            );
        }

        return amount > 0 ? amount : null;
    }

    /// <summary>Many lists have a size of another kind, such as M or 500 ml.</summary>
    public static double? Size(RowReader row, int at)
    {
        if (row.IsEmpty(at))
            return null;
        if (row.Plan.IsStrict || NumberText.Readings(row.Table[at]).IsNumber)
            return Positive(row, at);

        row.Input.Warnings.Add(
            $"{row.Table.Name}: some cells of '{row.Header[at]}' are no numbers. In a truck, such a unit counts as 1."
        );
        return null;
    }

    public static OrderDays Days(RowReader row, int at) =>
        OrderDaysText.Parse(Whitespace.Plain(row.Text(at)), refuse: cause => row.Refuse(at, cause));

    public static double Rate(RowReader row, int at)
    {
        double rate = row.Fraction(at);
        if (rate is <= 0 or > ItemDefaults.GreatestHoldingRate)
            throw row.Refuse(at, $"'{row.Table[at]}' must lie above 0 and up to 400%. Write 0.25 or 25%.");
        return rate;
    }

    public static Duration LeadTime(RowReader row, int at) => Time(row, at, least: 0);

    public static Duration ReviewPeriod(RowReader row, int at) => Time(row, at, least: 1);

    /// <summary>A shop's own list may have 0 or a word for goods that keep.</summary>
    public static Duration? ShelfLife(RowReader row, int at)
    {
        if (row.IsEmpty(at))
            return null;
        if (!row.Plan.IsPlain && Duration.Parse(row.Table[at]) is not { Amount: > 0 })
        {
            row.Input.Warnings.Add(
                $"{row.Table.Name}: some cells of '{row.Header[at]}' are no times. Such goods are taken to keep."
            );
            return null;
        }

        Duration time = Stated(row, at);
        if (time.Amount <= 0)
            throw row.Refuse(at, $"'{row.Table[at]}' must be above 0. Leave it empty for goods that keep.");
        return time;
    }

    /// <summary>The unit that a header such as "Lead time (days)" names, if it names one.</summary>
    public static TimeUnit? UnitIn(string header)
    {
        string[] words = Column.Words(header);
        IEnumerable<string> endings = [string.Concat(words.TakeLast(2)), .. words.Reverse()];
        return endings
            .Where(word => word.Length > 0)
            .Select(Duration.UnitNamed)
            .FirstOrDefault(unit => unit is not (null or TimeUnit.Periods));
    }

    /// <summary>A policy by its name; null for the default.</summary>
    public static NamedPolicy? Policy(RowReader row, int at)
    {
        string name = row.Text(at);
        if (name.Length == 0)
            return null;
        return NamedPolicy.Find(name) ?? throw row.Refuse(at, NamedPolicy.Unknown(name));
    }

    /// <summary>One of an enum's values, in any case and punctuation; null if the cell is empty.</summary>
    public static T? Choice<T>(RowReader row, int at)
        where T : struct, Enum
    {
        string text = row.Text(at);
        if (text.Length == 0)
            return null;

        foreach ((string name, T value) in Choices<T>.ByName)
        {
            if (Column.Normalize(name) == Column.Normalize(text))
                return value;
        }

        throw row.Refuse(at, $"'{text}' is not one of {string.Join(", ", Choices<T>.ByName.Keys)}.");
    }

    // A shop's system knows nothing of SkuGrid's periods.
    private static TimeUnit UsualUnit(RowReader row, int at) =>
        row.Plan.IsPlain
        || row.Header[at] is "lead_time" or "lead_time_periods" or "lead_time_sd" or "review_period" or "shelf_life"
            ? TimeUnit.Periods
            : TimeUnit.Days;

    private static Duration Stated(RowReader row, int at)
    {
        string text = row.Table[at];
        Duration? stated = NumberText.Readings(text).IsNumber
            ? new(row.Number(at), TimeUnit.Periods)
            : Duration.Parse(text);
        if (stated is not { } time)
            throw row.Refuse(at, $"{CellException.Quoted(text)} is not {Duration.Examples}.");

        return text.Any(char.IsLetter) ? time : time with { Unit = UnitIn(row.Header[at]) ?? UsualUnit(row, at) };
    }

    private static Duration Time(RowReader row, int at, int least)
    {
        const int Most = Projection.MaxLeadTime;
        Duration time = Stated(row, at);
        bool isTooLong = time is { Unit: TimeUnit.Periods, Amount: > Most };
        if (time.Amount < 0 || Math.Ceiling(time.Amount) < least || isTooLong)
            throw row.Refuse(at, $"'{row.Table[at]}' must come to a number of periods from {least} to {Most}.");
        return time;
    }
}

using SkuGrid.Planning.Items;

namespace SkuGrid.Files;

/// <summary>Days of the week as people write them: Mon Thu, Mon-Fri, or Sa - Tu.</summary>
internal static class OrderDaysText
{
    /// <summary>One letter would not tell Tuesday from Thursday.</summary>
    private const int ShortestName = 2;

    /// <summary>In the order of the bits of <see cref="OrderDays"/>.</summary>
    private static readonly string[] Week =
    [
        "Monday",
        "Tuesday",
        "Wednesday",
        "Thursday",
        "Friday",
        "Saturday",
        "Sunday",
    ];

    private static readonly char[] Dashes = ['-', '–'];
    private static readonly char[] Separators = [' ', ',', ';', '/', '|', '+', '.'];

    /// <param name="text">The days, with no white space but plain spaces. Empty stands for any day.</param>
    /// <param name="refuse">Makes the exception to throw for a cause.</param>
    public static OrderDays Parse(string text, Func<string, Exception> refuse)
    {
        // The spaces around a dash go first, so that those which are left separate days.
        string withTightDashes = string.Join('-', text.Split(Dashes, StringSplitOptions.TrimEntries));
        OrderDays days = OrderDays.Any;
        foreach (string dayOrRange in withTightDashes.Split(Separators, StringSplitOptions.RemoveEmptyEntries))
        {
            string[] ends = dayOrRange.Split('-');
            if (ends.Length > 2)
                throw refuse("a dash stands for a range, as in Mon-Fri. Put spaces between single days.");
            int first = IndexInWeek(ends[0], refuse);
            int last = IndexInWeek(ends[^1], refuse);
            days |= Range(first, last);
        }

        return days;
    }

    private static int IndexInWeek(string name, Func<string, Exception> refuse)
    {
        int index = Array.FindIndex(Week, day => day.StartsWith(name, StringComparison.OrdinalIgnoreCase));
        if (index < 0 || name.Length < ShortestName)
            throw refuse($"'{name}' is not a day of the week. Write days as Mon Thu, or Mon-Fri.");
        return index;
    }

    /// <summary>A range may run on into the next week, as Sat-Tue does.</summary>
    private static OrderDays Range(int first, int last)
    {
        int end = last < first ? last + Week.Length : last;
        OrderDays days = OrderDays.Any;
        for (int day = first; day <= end; day++)
            days |= (OrderDays)(1 << (day % Week.Length));
        return days;
    }
}

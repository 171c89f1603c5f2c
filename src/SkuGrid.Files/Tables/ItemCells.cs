using SkuGrid.Inventory;
using SkuGrid.Planning.Items;

namespace SkuGrid.Files;

/// <summary>The kinds of cell in items.csv. Each reads the current row at a position, or refuses it.</summary>
internal static class ItemCells
{
    public static string Text(RowReader row, int at) => row.Text(at);

    public static bool NoIfEmpty(RowReader row, int at) => row.Flag(at) ?? false;

    public static bool YesIfEmpty(RowReader row, int at) => row.Flag(at) ?? true;

    public static double Share(RowReader row, int at) => row.Share(at);

    public static double NotNegative(RowReader row, int at) => row.NotNegative(at);

    public static double Positive(RowReader row, int at)
    {
        double number = row.Number(at);
        if (number <= 0)
            throw row.Refuse(at, $"'{row.Table[at]}' must be above 0.");
        return number;
    }

    public static int LeadTime(RowReader row, int at) => WholePeriods(row, at, least: 0);

    public static int ReviewPeriod(RowReader row, int at) => WholePeriods(row, at, least: 1);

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

    private static int WholePeriods(RowReader row, int at, int least)
    {
        const int Most = Projection.MaxLeadTime;
        double number = row.Number(at);
        if (!double.IsInteger(number) || number < least || number > Most)
            throw row.Refuse(at, $"'{row.Table[at]}' must be a whole number of periods from {least} to {Most}.");
        return (int)number;
    }
}

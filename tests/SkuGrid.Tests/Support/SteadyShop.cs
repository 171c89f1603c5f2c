using System.Globalization;

namespace SkuGrid.Tests;

/// <summary>Writes the sales of a shop whose products each sell 10 a day on average, in any layout.</summary>
internal static class SteadyShop
{
    public const int Days = 56;

    /// <summary>A Monday. The day to plan is Monday 28 April 2025.</summary>
    public static readonly DateOnly First = new(2025, 3, 3);

    private static readonly int[] Pattern = [8, 12, 9, 11, 10, 7, 13, 10, 11, 9];

    public static DateOnly Next => First.AddDays(Days);

    public static int Sold(int day) => Pattern[day % Pattern.Length];

    public static int Total(int days = Days) => Enumerable.Range(0, days).Sum(Sold);

    public static string Iso(int day) => First.AddDays(day).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <summary>
    /// The rows once for each day. In them {0} is the date, {1} the units, {2} a receipt's number and {3} the units at
    /// 2.50 each.
    /// </summary>
    public static string Rows(string template, int from = 0, int until = Days)
    {
        string Row(int day)
        {
            DateTime date = First.AddDays(day).ToDateTime(TimeOnly.MinValue);
            string withIsoDates = template.Replace("{0}", "{0:yyyy-MM-dd}");
            return string.Format(
                    CultureInfo.InvariantCulture,
                    withIsoDates,
                    date,
                    Sold(day),
                    4000 + day,
                    2.5m * Sold(day)
                ) + "\n";
        }

        return string.Concat(Enumerable.Range(from, until - from).Select(Row));
    }

    /// <summary>A plain sales.csv of these products.</summary>
    public static (string Name, string Text) Sales(params string[] skus) =>
        Workspace.SalesFile(string.Concat(skus.Select(sku => Rows($"{{0}},{sku},{{1}}"))));

    public static (string Name, string Text) Stock(string rows) => ("stock.csv", "sku,on_hand\n" + rows);

    /// <summary>An items.csv of one product with a lead time of 2.</summary>
    public static (string Name, string Text) Items(string sku) =>
        ("items.csv", $"sku,lead_time,holding_cost,lost_sale_cost\n{sku},2,1,9\n");
}

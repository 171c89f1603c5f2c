using System.Security.Cryptography;
using System.Text;
using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace SkuGrid.Tests;

/// <summary>Made-up sales whose lifts are known, as the files of an input.</summary>
internal sealed class PromotedShop(DateOnly first, int daysInPeriod, int periods, int skus = 12, int seed = 1)
{
    public DateOnly this[int period] => first.AddDays(period * daysInPeriod);

    /// <summary>The codes are P0, P1 and so on, with a lead time of 2.</summary>
    public (string, string) Items(string goal = "lost_sale_cost", double value = 9, Func<int, string> group = null) =>
        (
            "items.csv",
            $"sku,lead_time,holding_cost,{goal},group\n"
                + string.Concat(
                    Enumerable.Range(0, skus).Select(sku => Invariant($"P{sku},2,1,{value},{group?.Invoke(sku)}\n"))
                )
        );

    /// <summary>Poisson sales around a mean for each SKU and period.</summary>
    public (string, string) Sales(Func<int, int, double> mean)
    {
        var random = new Random(seed);
        int Sold(double expected) => expected > 0 ? Poisson.Sample(random, expected) : 0;
        return Workspace.SalesFile(Rows(periods, (sku, period) => $"{Sold(mean(sku, period))}"));
    }

    /// <summary>
    /// The cells of price and promotion for each SKU and period, up to ten past the sales. Null gives no row.
    /// </summary>
    public (string, string) Promotions(Func<int, int, string> cells) =>
        ("promotions.csv", "date,sku,price,promotion\n" + Rows(periods + 10, cells));

    /// <summary>A number from 0 up to 1 that follows from a SKU and a period.</summary>
    public static double Draw(int sku, int period) =>
        BitConverter.ToUInt32(SHA256.HashData(Encoding.UTF8.GetBytes($"{sku} {period}"))) / (uint.MaxValue + 1.0);

    private string Rows(int count, Func<int, int, string> cells) =>
        string.Concat(
            from period in Enumerable.Range(0, count)
            from sku in Enumerable.Range(0, skus)
            let text = cells(sku, period)
            where text is not null
            select Invariant($"{this[period]:yyyy-MM-dd},P{sku},{text}\n")
        );
}

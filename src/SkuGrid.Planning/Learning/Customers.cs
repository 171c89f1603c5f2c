using SkuGrid.Inventory;
using SkuGrid.Inventory.ContinuousReview;
using SkuGrid.Planning.Booking;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Learning;

/// <summary>What continuous review knows of a SKU's customers, beyond the mean and variance of their total.</summary>
/// <param name="Totals">
/// How many periods sold 0, 1, 2, … units, where the kind of size needs that. The last entry also counts all larger
/// totals.
/// </param>
/// <param name="LastSaleOrder">The latest period in which a sale was reordered at once.</param>
internal sealed record Customers(int[]? Totals = null, Period? LastSaleOrder = null)
{
    // Keeps the tally, and so the SKU's state, small.
    private const int LargestTotal = 500;

    // The tally is used once it has this many periods with a sale, and as many without.
    private const int PeriodsNeeded = 8;

    // The variance of a size stays within this multiple of the Poisson's.
    private const double GreatestOverdispersion = 200;

    public static Customers Unknown { get; } = new();

    /// <summary>Adds periods to a tally of totals.</summary>
    public static int[] Tally(int[]? before, ReadOnlySpan<Observation> sales)
    {
        List<int> totals = [.. before ?? []];
        foreach (Observation seen in sales)
        {
            if (!seen.ShowsDemand())
                continue;
            int units = (int)Math.Min(Math.Round(seen.Sold), LargestTotal);
            while (totals.Count <= units)
                totals.Add(0);
            totals[units]++;
        }

        return [.. totals];
    }

    /// <summary>The latest period before this one with an order at a sale; null if that is long ago.</summary>
    public Period? LastSaleOrderAfter(Amendment[] amendments, Period period)
    {
        Period? last = LastSaleOrder;
        foreach (Amendment amendment in amendments)
        {
            if (amendment.AtSale && amendment.Period < period)
                last = Period.Later(amendment.Period, last ?? amendment.Period);
        }

        bool isRecent = last is { } ordered && period - ordered <= Shelf.Periods;
        return isRecent ? last : null;
    }

    /// <summary>
    /// What one customer takes. Sales come as totals of periods. Their variance over their mean settles one parameter
    /// of the sizes, and the share of periods without a sale, e^−λ, a second. Until there are enough of both kinds of
    /// period, sizes are geometric.
    /// </summary>
    public OrderSize Size(SizeKind kind, double dispersion)
    {
        if (Totals is null || !IsEnough(Totals))
            return OrderSize.WithDispersion(kind, dispersion);
        return kind switch
        {
            SizeKind.NegativeBinomial => NegativeBinomialSize(Totals, dispersion),
            SizeKind.Empirical => EmpiricalSize(Totals),
            _ => OrderSize.WithDispersion(kind, dispersion),
        };
    }

    private static bool IsEnough(int[] totals)
    {
        if (totals.Length is 0 or > LargestTotal)
            return false;
        int withoutSale = totals[0];
        int withSale = totals.Sum() - withoutSale;
        return withoutSale >= PeriodsNeeded && withSale >= PeriodsNeeded;
    }

    private static double CustomersPerPeriod(int[] totals) => -Math.Log(totals[0] / (double)totals.Sum());

    private static OrderSize NegativeBinomialSize(int[] totals, double dispersion)
    {
        double unitsSold = totals.Select((periods, units) => (double)periods * units).Sum();
        double unitsPerPeriod = unitsSold / totals.Sum();
        double mean = Math.Max(1, unitsPerPeriod / CustomersPerPeriod(totals));
        double poissonVariance = mean - 1;
        double variance = Math.Clamp(
            mean * (dispersion - mean),
            poissonVariance,
            GreatestOverdispersion * poissonVariance
        );
        return OrderSize.Of(SizeKind.NegativeBinomial, mean, Math.Sqrt(variance));
    }

    // Panjer's recursion, solved for the sizes: n g(n) = λ Σ i f(i) g(n − i). Chance can make a term negative.
    private static OrderSize EmpiricalSize(int[] totals)
    {
        double customers = CustomersPerPeriod(totals);
        double[] chances = new double[totals.Length];
        for (int n = 1; n < chances.Length; n++)
        {
            double bySmallerSizes = 0;
            for (int i = 1; i < n; i++)
                bySmallerSizes += i * chances[i] * totals[n - i];
            chances[n] = Math.Max(0, (totals[n] / customers - bySmallerSizes / n) / totals[0]);
        }

        return OrderSize.Empirical(chances[1..]);
    }
}

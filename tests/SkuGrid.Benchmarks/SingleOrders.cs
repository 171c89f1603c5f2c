using SkuGrid.Inventory;

namespace SkuGrid.Benchmarks;

/// <summary>One order from a forecast that differs by period, with all its tables built anew, as in a tick.</summary>
internal static class SingleOrders
{
    private const int LeadTime = 64;
    private const int Repeats = 200;
    private const double NonStockoutTarget = 0.95;

    private static readonly double[] Volumes = [0.01, 0.1, 1, 3, 10, 30, 100, 1e3, 1e4, 1e6, 1e9];

    public static void Run()
    {
        var projection = new Projection();
        foreach (double volume in Volumes)
        {
            double whole = Milliseconds(projection, volume, whole: true);
            double divisible = Milliseconds(projection, volume, whole: false);
            Console.WriteLine(
                $"{volume, 13:#,0.##} a period: {whole:F3} ms in whole units, {divisible:F3} ms divisible"
            );
        }
    }

    private static double Milliseconds(Projection projection, double volume, bool whole)
    {
        double[] supply = Supply(volume);

        double Order()
        {
            projection.Project(supply, Forecast(volume, whole));
            return projection.OrderForNonStockout(NonStockoutTarget);
        }

        double seconds = Timing.WarmSeconds(() => Enumerable.Range(0, Repeats).Sum(_ => Order()));
        return 1000 * seconds / Repeats;
    }

    /// <summary>Three periods' volume on hand, then one more arriving each period, in whole units.</summary>
    private static double[] Supply(double volume)
    {
        double[] supply = new double[LeadTime + 1];
        double supplied = 0;
        for (int t = 0; t < LeadTime; t++)
        {
            double total = Math.Floor((t + 3) * volume);
            supply[t] = total - supplied;
            supplied = total;
        }

        return supply;
    }

    private static Demand[] Forecast(double volume, bool whole)
    {
        var forecast = new Demand[LeadTime + 1];
        for (int t = 0; t <= LeadTime; t++)
        {
            double mean = volume * (1 + 0.2 * Math.Sin(t));
            double variance = 2 * mean + 0.05 * mean * mean;
            forecast[t] = Demand.Fit(mean, variance, whole);
        }

        return forecast;
    }
}

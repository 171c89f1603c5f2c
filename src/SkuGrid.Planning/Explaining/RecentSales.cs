using SkuGrid.Planning.Learning;
using SkuGrid.Planning.Sales;

namespace SkuGrid.Planning.Explaining;

/// <summary>What a planner should know of the last few periods.</summary>
/// <param name="Sold">The sales of the last.</param>
/// <param name="Lost">The demand that it is thought to have lost.</param>
/// <param name="Surprise">How far they were from their forecasts, in standard deviations.</param>
/// <param name="Shift">The same in units a period.</param>
/// <param name="MissedCustomers">How many customers were expected since the last sale.</param>
/// <param name="Unit">The least quantity that is worth speaking of.</param>
internal readonly record struct RecentSales(
    double Sold,
    double Lost,
    double Surprise,
    double Shift,
    double MissedCustomers,
    double Unit
)
{
    /// <summary>What a period usually sells, where the level has leapt far above that.</summary>
    public double? UsualBeforeLeap { get; init; }

    /// <summary>The demand of an ordinary period.</summary>
    public double DemandRate { get; init; }

    public static RecentSales Of(SalesSeries sales, DemandFit fit, Prior prior)
    {
        double sold = sales.Observations is [.., var last] ? last.Sold : 0;
        double sd = Learning.Surprise.Scale(fit.Variance(prior, fit.Mean(prior)));
        double demandRate = fit.Unit * fit.Mean(prior);

        // A leap is scored against the calm before it and then widens the spread, so the product can pass all sales.
        double shift = Math.Min(fit.Surprise.Score * fit.Unit * sd, Math.Max(sold, demandRate));
        return new(sold, fit.Unserved, fit.Surprise.Score, shift, fit.Silence.MissedCustomers, fit.Unit)
        {
            UsualBeforeLeap = fit.Habit.IsLeapTo(fit.Mean(prior)) ? fit.Unit * fit.Habit.Usual : null,
            DemandRate = demandRate,
        };
    }
}

using SkuGrid.Inventory;
using SkuGrid.Planning.Estimation;

namespace SkuGrid.Planning.Forecasting;

/// <summary>One coming period's demand, as users see it.</summary>
/// <param name="Date">The period's first date.</param>
/// <param name="Mean">Expected demand.</param>
/// <param name="P10">Demand is at most this in one period of ten.</param>
/// <param name="P50">In every second.</param>
/// <param name="P90">In nine of ten.</param>
internal sealed record PeriodForecast(DateOnly Date, double Mean, double P10, double P50, double P90)
{
    /// <summary>The periods that are given where none are asked for.</summary>
    public const int UsualPeriods = 14;

    /// <summary>The most periods that can be asked for.</summary>
    public const int MostPeriods = 400;

    /// <summary>
    /// The chance that demand lies on either side of the band from <see cref="P10"/> to <see cref="P90"/>.
    /// </summary>
    public const double Tail = 0.1;

    private const double Half = 0.5;
    private const int Decimals = 4;

    /// <summary>From the period being planned on.</summary>
    public static PeriodForecast[] Of(ForecastInput input, int periods)
    {
        var forecaster = new Forecaster(input);
        PeriodForecast Of(DemandEstimate moments, int ahead)
        {
            Demand demand = forecaster.Distribution(moments);
            double Exceeded(double chance) => Math.Round(demand.Fractile(chance), Decimals);

            DateOnly date = input.Now.Calendar.Start(input.Now.Period + ahead);
            return new(date, Math.Round(demand.Mean, Decimals), Exceeded(1 - Tail), Exceeded(Half), Exceeded(Tail));
        }

        return [.. forecaster.Singly(first: 0, periods).Select(Of)];
    }
}

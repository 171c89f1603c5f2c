using System.Numerics.Tensors;
using SkuGrid.Planning.Estimation;
using SkuGrid.Planning.Forecasting;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Learning;
using SkuGrid.Planning.Lifts;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Seasons;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Pooling;

/// <summary>One period in so many, which keeps the work of a large fleet small.</summary>
/// <param name="OneIn">That number.</param>
/// <param name="Phase">Differs from SKU to SKU, so that together they cover every period.</param>
internal readonly record struct TrialSample(int OneIn, int Phase)
{
    public bool Holds(int index) => index % OneIn == Phase;
}

/// <summary>
/// Stocks one SKU for a ladder of service targets as its fit goes through the last year, each time by the forecast of
/// that day, and tallies the shortages that its sales would have met.
/// </summary>
/// <param name="start">The SKU and the first period of its history.</param>
/// <param name="history">Its sales.</param>
/// <param name="lifts">Their lifts, or none.</param>
/// <param name="prior">What the pool lends it.</param>
/// <param name="sample">The periods to try.</param>
internal sealed class ServiceTrials(
    SkuPeriod start,
    ReadOnlyMemory<Observation> history,
    Lift[] lifts,
    Prior prior,
    TrialSample sample
)
{
    private static readonly int[] Horizons = [2, 4, 16];

    // Forecasts get better as a history grows, so a trial of a year ago counts only this much.
    private const double YearlyFade = 0.1;

    // A fit is tried only once it has learned from this many periods.
    private const int FewestPeriodsSeen = 4;

    private readonly List<Origin> origins = [];

    // What each period is thought to have wanted, were it sold out or not.
    private readonly double[] demand = new double[history.Length];

    public static ServiceTally[] NewTallies() => Array.ConvertAll(Horizons, periods => new ServiceTally(periods));

    /// <summary>Those of the history that orders are tried in.</summary>
    public static int PeriodsTried(PeriodCalendar calendar) => LevelledHistory.PeriodsPerYear(calendar) + Horizons[0];

    /// <summary>Takes the fit that has just learned from the period at an index.</summary>
    public void Observe(int index, DemandFit fit)
    {
        demand[index] = history.Span[index].Sold + fit.Unserved;

        int periodsLeft = history.Length - index - 1;
        bool isTried = periodsLeft >= Horizons[0] && periodsLeft <= PeriodsTried(start.Calendar) && sample.Holds(index);
        if (isTried && fit.Periods >= FewestPeriodsSeen)
            Forecast(index + 1, fit);
    }

    private void Forecast(int index, DemandFit fit)
    {
        int periods = Math.Min(Horizons[^1], history.Length - index);
        SkuPeriod now = start with { Period = start.Period + index };
        IEnumerable<int> shut = Enumerable
            .Range(0, periods)
            .Where(ahead => history.Span[index + ahead].Trading == Trading.Shut);
        var future = new KnownFuture(Forecasts: [], [.. shut.Select(ahead => now.Period + ahead)])
        {
            Lifts = lifts.Length == 0 ? [] : lifts[index..(index + periods)],
        };
        origins.Add(new(index, new Forecaster(new(now, fit, prior, future)).Moments(periods)));
    }

    public ServiceTally[] Tallies()
    {
        ServiceTally[] tallies = NewTallies();
        Array.ForEach(tallies, Replay);
        return tallies;
    }

    // Stock cannot be sent back, so a position stays above a level that has fallen.
    private static void OrderUp(double[] positions, double sold, double[] safeties, DemandEstimate total, double least)
    {
        double sd = Math.Sqrt(total.Variance);
        for (int rung = 0; rung < positions.Length; rung++)
            positions[rung] = Math.Max(positions[rung] - sold, Math.Max(least, total.Mean + safeties[rung] * sd));
    }

    private void Replay(ServiceTally tally)
    {
        int periods = tally.Periods;
        double[] forFillRate = new double[ServiceLadder.Aims.Length];
        double[] forNonStockout = new double[ServiceLadder.Aims.Length];
        int previous = 0;
        foreach ((int index, DemandEstimate[] forecast) in origins.Where(origin => origin.Forecast.Length >= periods))
        {
            DemandEstimate total = Total(forecast.AsSpan(0, periods));
            if (total.Mean <= 0)
                continue;

            var ladder = ServiceLadder.For(total, periods);
            double soldSince = DemandBetween(previous, index);
            OrderUp(forFillRate, soldSince, ladder.ForFillRate, total, least: 1);
            OrderUp(forNonStockout, soldSince, ladder.ForNonStockout, total, least: 0);
            previous = index;

            int arrival = index + periods - 1;
            Observation seen = history.Span[arrival];
            if (!seen.ShowsDemand() || seen.Planned is not null)
                continue;

            double yearsAgo = (history.Length - arrival) * start.Calendar.Days() / PeriodCalendar.DaysInYear;
            double weight = Math.Pow(YearlyFade, yearsAgo);
            var trial = new ServiceTrial(total.Mean, DemandBetween(index, arrival), demand[arrival], weight);
            tally.Add(forFillRate, forNonStockout, trial);
        }
    }

    private static DemandEstimate Total(ReadOnlySpan<DemandEstimate> periods)
    {
        DemandEstimate total = default;
        foreach (DemandEstimate period in periods)
            total = new(total.Mean + period.Mean, total.Variance + period.Variance);
        return total;
    }

    private double DemandBetween(int from, int until) => TensorPrimitives.Sum<double>(demand.AsSpan(from..until));

    private readonly record struct Origin(int Index, DemandEstimate[] Forecast);
}

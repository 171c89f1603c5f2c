using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SkuGrid.Planning.Estimation;
using SkuGrid.Planning.Lifts;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Seasons;

/// <summary>
/// One SKU's demand since its launch, period by period, beside what its own level and the assumed seasons would lead
/// one to expect. The level is a moving average over a year. Periods are indexed from 0, oldest first.
/// </summary>
internal readonly ref struct LevelledHistory
{
    // What sold out is raised to its expected demand, and the level is then taken again, this many times.
    private const int UncensoringRounds = 2;

    // Variance over mean is at least 1, as for Poisson demand. For sales that are not whole, the floor is
    // this share of the level, where that is lower.
    private const double LeastDivisibleDispersion = 0.01;

    // A period that an event all but empties says nothing of the seasons.
    private const double LeastLift = 0.25;

    // Keeps a divisor above zero.
    private const double Tiny = 1e-9;

    private const int Columns = 5;

    // Histories are levelled by the hundred thousand, one at a time on each thread, so they share their memory.
    [ThreadStatic]
    private static double[]? shared;

    private readonly ReadOnlySpan<Observation> observations;
    private readonly ReadOnlySpan<Lift> lifts;
    private readonly bool[] usable;
    private readonly Span<double> factors;
    private readonly Span<double> demand;
    private readonly Span<double> levels;

    // Sums over the periods before each index, and over all.
    private readonly Span<double> demandBefore;
    private readonly Span<double> exposureBefore;

    private LevelledHistory(
        ReadOnlySpan<Observation> observations,
        ReadOnlySpan<Lift> lifts,
        ReadOnlySpan<PastPeriod> periods
    )
    {
        this.observations = observations;
        this.lifts = lifts;
        Periods = periods;
        usable = new bool[Count];
        int room = Count + 1;
        if (shared is null || shared.Length < Columns * room)
            shared = new double[Columns * room];

        factors = shared.AsSpan(0, Count);
        demand = shared.AsSpan(room, Count);
        levels = shared.AsSpan(2 * room, Count);
        demandBefore = shared.AsSpan(3 * room, room);
        exposureBefore = shared.AsSpan(4 * room, room);
        demandBefore[0] = 0;
        exposureBefore[0] = 0;
    }

    public ReadOnlySpan<PastPeriod> Periods { get; }

    public int Count => observations.Length;

    /// <summary>Whether anything sold in a usable period. If not, there is no level and no dispersion.</summary>
    public bool HasSales { get; private init; }

    /// <summary>The variance of demand over its mean.</summary>
    public double Dispersion { get; private init; }

    /// <summary>The mean of the last year, with seasons taken out.</summary>
    public double LastLevel => levels[^1];

    /// <summary>
    /// Levels a history that ends just before the period <paramref name="cut"/>. It holds until this thread levels the
    /// next.
    /// </summary>
    public static LevelledHistory Of(
        PeriodCalendar calendar,
        Period cut,
        ReadOnlySpan<Observation> history,
        ReadOnlySpan<Lift> lifts,
        Season assumed
    )
    {
        ReadOnlySpan<Observation> sinceLaunch = AfterFirstSale(history);
        ReadOnlySpan<Lift> theirLifts = lifts.IsEmpty ? lifts : lifts[..history.Length][^sinceLaunch.Length..];
        var levelled = new LevelledHistory(
            sinceLaunch,
            theirLifts,
            PastPeriods.Before(calendar, cut, sinceLaunch.Length)
        );
        levelled.MarkUsable();
        levelled.TakeSalesAsDemand();
        if (TensorPrimitives.Sum<double>(levelled.demand) == 0)
            return levelled;

        int periodsPerYear = PeriodsPerYear(calendar);
        levelled.TakeFactors(assumed);
        levelled.TakeLevels(periodsPerYear);
        double dispersion = levelled.MeasureDispersion();
        for (int round = 0; round < UncensoringRounds; round++)
        {
            if (!levelled.TryRaiseSoldOut(dispersion))
                break;
            levelled.TakeLevels(periodsPerYear);
        }

        return levelled with
        {
            HasSales = true,
            Dispersion = dispersion,
        };
    }

    public static int PeriodsPerYear(PeriodCalendar calendar) =>
        (int)Math.Round(PeriodCalendar.DaysInYear / calendar.Days());

    /// <summary>
    /// Not usable are periods that were shut, missing or empty-shelved, and promotions that the retailer forecast
    /// itself.
    /// </summary>
    public bool IsUsable(int t) => usable[t];

    public bool WasShut(int t) => observations[t].Trading == Trading.Shut;

    /// <summary>What sold, or more where it sold out, without its lift; 0 where the period is not usable.</summary>
    public double Demand(int t) => demand[t];

    /// <summary>The level times the assumed season.</summary>
    public double Expected(int t) => levels[t] * factors[t];

    // The first sale itself is left out too: it was picked for being above zero.
    private static ReadOnlySpan<Observation> AfterFirstSale(ReadOnlySpan<Observation> history)
    {
        int firstSale = 0;
        while (firstSale < history.Length && history[firstSale].Sold == 0)
            firstSale++;
        return history[Math.Min(firstSale + 1, history.Length)..];
    }

    private double LiftAt(int t) => Lift.At(lifts, t).Factor;

    private void MarkUsable()
    {
        double ordinarySales = 0;
        double ordinaryPeriods = 0;
        for (int t = 0; t < Count; t++)
        {
            ref readonly Observation seen = ref observations[t];
            usable[t] = seen.ShowsDemand() && LiftAt(t) >= LeastLift;
            if (usable[t] && seen.Planned is null)
            {
                ordinarySales += seen.Sold;
                ordinaryPeriods++;
            }
        }

        // Without an ordinary period this is NaN, which no forecast exceeds.
        double promotionThreshold = RetailerForecast.PromotionRatio * ordinarySales / ordinaryPeriods;
        for (int t = 0; t < Count; t++)
        {
            if (observations[t].Planned > promotionThreshold)
                usable[t] = false;
        }
    }

    private void TakeSalesAsDemand()
    {
        for (int t = 0; t < Count; t++)
            demand[t] = usable[t] ? observations[t].Sold / LiftAt(t) : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeFactors(Season assumed)
    {
        double exposure = 0;
        for (int t = 0; t < Count; t++)
        {
            factors[t] = assumed.At(Periods[t]);
            exposure += usable[t] ? factors[t] : 0;
            exposureBefore[t + 1] = exposure;
        }
    }

    /// <summary>Sets each level to the moving sum of demand over the moving sum of the seasonal factors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeLevels(int width)
    {
        double demandSoFar = 0;
        for (int t = 0; t < Count; t++)
        {
            demandSoFar += demand[t];
            demandBefore[t + 1] = demandSoFar;
        }

        // The periods within half a width of either end share the sums of the nearest whole window.
        int span = Math.Min(width, Count);
        int windows = Count - span + 1;
        int firstCentre = Math.Min(width / 2, Count - 1);
        Span<double> centred = levels.Slice(firstCentre, windows);
        for (int start = 0; start < windows; start++)
        {
            double exposure = double.MaxNative(Tiny, exposureBefore[start + span] - exposureBefore[start]);
            centred[start] = (demandBefore[start + span] - demandBefore[start]) / exposure;
        }

        levels[..firstCentre].Fill(centred[0]);
        levels[(firstCentre + windows)..].Fill(centred[^1]);
    }

    /// <summary>Variance over mean, from successive differences, which a season or a drift hardly touches.</summary>
    private double MeasureDispersion()
    {
        double squaredSteps = 0;
        double means = 0;
        double least = 1;
        for (int t = 1; t < Count; t++)
        {
            if (!usable[t] || !usable[t - 1])
                continue;

            double mean = Expected(t);
            double previousMean = Expected(t - 1);
            double error = demand[t] - mean;
            double previousError = demand[t - 1] - previousMean;
            double step = error - previousError;
            squaredSteps += step * step;
            means = means + mean + previousMean;
            if (!double.IsInteger(observations[t].Sold))
                least = Math.Min(least, LeastDivisibleDispersion * levels[t] + Tiny);
        }

        double measured = means > 0 ? squaredSteps / means : 1;
        return Math.Max(least, measured);
    }

    /// <returns>Whether any period sold out.</returns>
    private bool TryRaiseSoldOut(double dispersion)
    {
        bool anySoldOut = false;
        for (int t = 0; t < Count; t++)
        {
            bool soldOut = usable[t] && observations[t].InStock == false;
            if (!soldOut)
                continue;

            double sold = observations[t].Sold;
            double mean = Expected(t) * LiftAt(t);
            double leastVariance = FitConstants.UsualVariance(mean) * Math.Min(1, dispersion);
            double variance = Math.Max(dispersion * mean, leastVariance);
            demand[t] =
                CensoredDemand.AtLeast(sold, mean, variance, divisible: !double.IsInteger(sold)).Mean / LiftAt(t);
            anySoldOut = true;
        }

        return anySoldOut;
    }
}

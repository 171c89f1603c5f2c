using SkuGrid.Planning.Estimation;
using SkuGrid.Planning.Lifts;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Seasons;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Learning;

/// <summary>Teaches a fit one period after another, by showing each to the fit's parts in turn.</summary>
/// <param name="fit">The fit, which this changes.</param>
/// <param name="calendar">The periods.</param>
/// <param name="prior">What the pool lends this SKU.</param>
/// <param name="divisible">Whether demand need not be whole.</param>
internal sealed class FitLearner(DemandFit fit, PeriodCalendar calendar, Prior prior, bool divisible)
{
    // A first sale by weight counts as at least this many of the fit's units.
    private const double UnitsInFirstSale = 20;

    // One period hardly moves the best blend, so a little work on it is enough.
    private const int SweepsPerPeriod = 2;

    /// <param name="period">The period after the one last observed.</param>
    /// <param name="seen">Its sales; <c>InStock</c> is false wherever the shelf is known to have run empty.</param>
    /// <param name="lift">Its lift, which is taken out before anything learns.</param>
    public void Observe(Period period, Observation seen, Lift lift)
    {
        fit.Unserved = 0;
        if (seen.Trading != Trading.Open)
            return;

        ChooseUnit(seen.Sold);
        double sold = seen.Sold / fit.Unit;
        double season = prior.Season.At(calendar, period) * fit.OwnSeason.At(calendar, period);
        Expectation expected = fit.Expect(prior, fit.Mean(prior) * season, lift);
        double mean = expected.Lifted.Mean;

        bool soldOut = JudgeStockout(seen, sold, expected.Lifted);
        if (fit.Censoring.HadNothingToSell)
        {
            WaitForStock(mean, season);
            return;
        }

        NotePromotion(seen.Planned / fit.Unit, mean);
        if (fit.Promotion.HidesLevel(calendar))
            return;

        fit.Age = fit.Age.After(calendar, sold);
        fit.Habit = fit.Habit.After(calendar, sold, season * lift.Factor);
        if (!TryStartLevel(sold, season * lift.Factor))
        {
            DemandEstimate demand = soldOut
                ? fit.Uncensor(expected.Lifted, sold, divisible)
                : DemandEstimate.Exactly(sold);
            fit.Unserved = fit.Unit * (demand.Mean - sold);
            fit.Surprise = fit.Surprise.After(demand.Mean - mean, expected.Lifted.Variance);
            Learn(period, demand, expected, season);
        }

        fit.Periods++;
    }

    private void ChooseUnit(double sold)
    {
        bool isFirstSale = fit.Age.Years is null && sold > 0;
        if (!divisible || !isFirstSale || sold >= UnitsInFirstSale)
            return;
        fit.Unit = sold / UnitsInFirstSale;
        fit.Level.Forget(keep: 0);
    }

    /// <returns>Whether the period counts as sold out.</returns>
    private bool JudgeStockout(Observation seen, double sold, DemandEstimate expected)
    {
        bool soldOut = seen.InStock == false;
        if (soldOut && seen.Presumed)
        {
            fit.Censoring = fit.Censoring.AfterSellingTheBooks(sold, expected.Mean, expected.Variance);
            soldOut = fit.Censoring.BelievesBooks;
        }

        fit.Censoring = fit.Censoring.After(nothingToSell: soldOut && sold == 0);
        return soldOut;
    }

    private void WaitForStock(double mean, double season)
    {
        fit.Unserved = fit.Unit * mean;
        if (fit.Periods == 0 || !fit.Censoring.HasLongBeenEmpty(calendar))
            return;
        double hopedFor = Censoring.HopedForLevel(fit.Level.LongRun(), prior.Level, fit.Unit, fit.Periods);
        fit.Level.Add(calendar, season * hopedFor, season);
    }

    // Before the first sale there is no level for a forecast to differ from.
    private void NotePromotion(double? planned, double mean)
    {
        bool awaitsFirstSale = fit.Launch is { Periods: 0 };
        fit.Promotion = fit.Promotion.After(awaitsFirstSale ? null : planned, mean);
    }

    /// <returns>Whether the period set the level afresh, and so is no error of the fit.</returns>
    private bool TryStartLevel(double sold, double season)
    {
        if (fit.Launch is null)
            return false;

        Launch launch = fit.Launch.After(sold, season);
        if (!launch.StartsLevel())
        {
            fit.Launch = launch.IsMoot() ? null : launch;
            return false;
        }

        if (launch.Idle > 0)
            fit.Level.Forget(keep: 0);
        fit.Level.Add(calendar, launch.Demand, launch.Exposure);
        fit.Launch = launch.Periods > 0 ? null : launch;
        fit.Spikes = default;
        return true;
    }

    private void Learn(Period period, DemandEstimate seen, Expectation expected, double season)
    {
        double demand = expected.ForLevel(seen.Mean);
        fit.Bursts = fit.Bursts.After(calendar, demand, season);

        double level = fit.Mean(prior);
        (double mean, double variance) = expected.Ordinary;
        DemandEstimate strayed = expected.ForSpread(seen);
        double error = Math.Min(strayed.Mean, fit.Ceiling(prior, mean)) - mean;
        fit.Spread = fit.Spread.After(calendar, prior.Constants.Variance(mean), error * error + strayed.Variance);

        // A surprise on the flank of a season more likely means that the season came early or late than that the level
        // moved.
        if (mean > 0 && Spikes.IsSurprising(demand - mean, variance))
        {
            SeasonSlip slip = prior.Season.Slip(calendar, period).Times(fit.OwnSeason.Slip(calendar, period));
            double factor = Math.Clamp(demand / mean, slip.Least, slip.Most);
            season *= factor;
            mean *= factor;
        }

        LearnLevel(demand, level, season);

        fit.Silence = fit.Silence.After(demand, mean, variance, season);
        if (fit.Silence.MeansDying)
            fit.Level.ForgetShare(Silence.ShareKept);
        fit.Level.Reweigh(prior.Constants, SweepsPerPeriod);
    }

    private void LearnLevel(double demand, double level, double season)
    {
        double mean = level * season;
        double ceiling = fit.Ceiling(prior, mean);
        double capped = Math.Min(demand, ceiling);
        fit.Level.Score(calendar, capped, season, fit.ErrorScale(prior, level, season));
        fit.Drift = fit.Drift.After(capped - mean, mean, fit.Variance(prior, mean));

        SpikeVerdict verdict = fit.Spikes.Judge(demand, mean, ceiling);
        fit.Spikes = verdict.Spikes;
        if (verdict.IsNewLevel)
        {
            // Both periods count in full, and all before them as one more.
            fit.Level.Forget(keep: season);
            fit.Level.Add(calendar, 2 * demand, 2 * season);
            fit.Drift = default;
        }
        else
        {
            fit.Level.Add(calendar, verdict.Counted, season);
        }
    }
}

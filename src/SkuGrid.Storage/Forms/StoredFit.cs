using SkuGrid.Planning.Learning;

namespace SkuGrid.Storage;

/// <summary>
/// The stored form of a <see cref="DemandFit"/>. The numbers of its smaller parts stand side by side.
/// </summary>
internal sealed record StoredFit
{
    public required StoredLevel Level { get; init; }

    public required StoredSeason OwnSeason { get; init; }

    public required double Unit { get; init; }

    public StoredDrift Drift { get; init; }

    public int Periods { get; init; }

    public StoredLaunch? Launch { get; init; }

    public double SquaredErrors { get; init; }

    public double ExpectedErrors { get; init; }

    public double HeldBack { get; init; }

    public double Silence { get; init; }

    public double BooksEvidence { get; init; }

    public double? Age { get; init; }

    public int EmptyPeriods { get; init; }

    public int PromotionPeriods { get; init; }

    public double Unserved { get; init; }

    public double Surprise { get; init; }

    public StoredHabit? Habit { get; init; }

    public StoredBursts? Bursts { get; init; }

    public StoredOwnLifts? OwnLifts { get; init; }

    public StoredOffers? Offers { get; init; }

    public static StoredFit Of(DemandFit fit) =>
        new()
        {
            Level = StoredLevel.Of(fit.Level),
            OwnSeason = StoredSeason.Of(fit.OwnSeason),
            Unit = fit.Unit,
            Drift = new(fit.Drift.Errors, fit.Drift.Forecasts, fit.Drift.Variance),
            Periods = fit.Periods,
            Launch = fit.Launch is null ? null : StoredLaunch.Of(fit.Launch),
            SquaredErrors = fit.Spread.SquaredErrors,
            ExpectedErrors = fit.Spread.ExpectedErrors,
            HeldBack = fit.Spikes.HeldBack,
            Silence = fit.Silence.MissedCustomers,
            BooksEvidence = fit.Censoring.BooksEvidence,
            Age = fit.Age.Years,
            EmptyPeriods = fit.Censoring.EmptyPeriods,
            PromotionPeriods = fit.Promotion.Periods,
            Unserved = fit.Unserved,
            Surprise = fit.Surprise.Score,
            Habit = fit.Habit.Periods == 0 ? null : new(fit.Habit.Usual, fit.Habit.Peak, fit.Habit.Periods),
            Bursts = fit.Bursts == default ? null : StoredBursts.Of(fit.Bursts),
            OwnLifts =
                fit.OwnLifts == Planning.Lifts.OwnLifts.None
                    ? null
                    : new(fit.OwnLifts.Coefficients, fit.OwnLifts.Events),
            Offers =
                fit.Offers == default
                    ? null
                    : new(fit.Offers.UsualLogPrice, fit.Offers.Lately, fit.Offers.UsualRivalCut),
        };

    public DemandFit ToFit() =>
        new()
        {
            Level = Level.ToLevel(),
            OwnSeason = OwnSeason.ToSeason(),
            Unit = Unit,
            Drift = new(Drift.Errors, Drift.Forecasts, Drift.Variance),
            Periods = Periods,
            Launch = Launch?.ToLaunch(),
            Spread = new(SquaredErrors, ExpectedErrors),
            Spikes = new(HeldBack),
            Silence = new(Silence),
            Censoring = new(BooksEvidence, EmptyPeriods),
            Age = new(Age),
            Promotion = new(PromotionPeriods),
            Unserved = Unserved,
            Surprise = new(Surprise),
            Habit = Habit is null ? default : new(Habit.Usual, Habit.Peak, Habit.Periods),
            Bursts = Bursts?.ToBursts() ?? default,
            OwnLifts = new(OwnLifts?.Coefficients, OwnLifts?.Events),
            Offers = Offers is null ? default : new(Offers.UsualLogPrice, Offers.Lately, Offers.UsualRivalCut),
        };
}

internal sealed record StoredLevel(double[] Sales, double[] Exposure, double[] ErrorProducts, double[] Weights)
{
    public static StoredLevel Of(Level level) => new(level.Sales, level.Exposure, level.ErrorProducts, level.Weights);

    public Level ToLevel() =>
        new()
        {
            Sales = Sales,
            Exposure = Exposure,
            ErrorProducts = ErrorProducts,
            Weights = Weights,
        };
}

internal readonly record struct StoredDrift(double Errors, double Forecasts, double Variance);

internal sealed record StoredHabit(double Usual, double Peak, int Periods);

internal sealed record StoredBursts(float Typical, int Run, float Periods, float Ended, float Bursting, float Excess)
{
    public static StoredBursts Of(Bursts bursts) =>
        new(bursts.Typical, bursts.Run, bursts.Periods, bursts.Ended, bursts.Bursting, bursts.Excess);

    public Bursts ToBursts() => new(Typical, Run, Periods, Ended, Bursting, Excess);
}

internal sealed record StoredOwnLifts(float[]? Coefficients, Dictionary<string, float>? Events);

internal sealed record StoredOffers(double? UsualLogPrice, double Lately, double UsualRivalCut);

internal sealed record StoredLaunch(int Idle, int Periods, int Selling, double Demand, double Exposure)
{
    public static StoredLaunch Of(Launch launch) =>
        new(launch.Idle, launch.Periods, launch.Selling, launch.Demand, launch.Exposure);

    public Launch ToLaunch() => new(Idle, Periods, Selling, Demand, Exposure);
}

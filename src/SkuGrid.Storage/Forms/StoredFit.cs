using MessagePack;
using SkuGrid.Planning.Learning;

namespace SkuGrid.Storage;

/// <summary>
/// The stored form of a <see cref="DemandFit"/>. The numbers of its smaller parts stand side by side.
/// </summary>
[MessagePackObject]
internal sealed record StoredFit
{
    [Key(0)]
    public required StoredLevel Level { get; init; }

    [Key(1)]
    public required StoredSeason OwnSeason { get; init; }

    [Key(2)]
    public required double Unit { get; init; }

    [Key(3)]
    public StoredDrift Drift { get; init; }

    [Key(4)]
    public int Periods { get; init; }

    [Key(5)]
    public StoredLaunch? Launch { get; init; }

    [Key(6)]
    public double SquaredErrors { get; init; }

    [Key(7)]
    public double ExpectedErrors { get; init; }

    [Key(8)]
    public double HeldBack { get; init; }

    [Key(9)]
    public double Silence { get; init; }

    [Key(10)]
    public double BooksEvidence { get; init; }

    [Key(11)]
    public double? Age { get; init; }

    [Key(12)]
    public int EmptyPeriods { get; init; }

    [Key(13)]
    public int PromotionPeriods { get; init; }

    [Key(14)]
    public double Unserved { get; init; }

    [Key(15)]
    public double Surprise { get; init; }

    [Key(16)]
    public StoredHabit? Habit { get; init; }

    [Key(17)]
    public StoredBursts? Bursts { get; init; }

    [Key(18)]
    public StoredOwnLifts? OwnLifts { get; init; }

    [Key(19)]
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

[MessagePackObject]
internal sealed record StoredLevel(
    [property: Key(0)] double[] Sales,
    [property: Key(1)] double[] Exposure,
    [property: Key(2)] double[] ErrorProducts,
    [property: Key(3)] double[] Weights
)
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

[MessagePackObject]
internal readonly record struct StoredDrift(
    [property: Key(0)] double Errors,
    [property: Key(1)] double Forecasts,
    [property: Key(2)] double Variance
);

[MessagePackObject]
internal sealed record StoredHabit(
    [property: Key(0)] double Usual,
    [property: Key(1)] double Peak,
    [property: Key(2)] int Periods
);

[MessagePackObject]
internal sealed record StoredBursts(
    [property: Key(0)] float Typical,
    [property: Key(1)] int Run,
    [property: Key(2)] float Periods,
    [property: Key(3)] float Ended,
    [property: Key(4)] float Bursting,
    [property: Key(5)] float Excess
)
{
    public static StoredBursts Of(Bursts bursts) =>
        new(bursts.Typical, bursts.Run, bursts.Periods, bursts.Ended, bursts.Bursting, bursts.Excess);

    public Bursts ToBursts() => new(Typical, Run, Periods, Ended, Bursting, Excess);
}

[MessagePackObject]
internal sealed record StoredOwnLifts(
    [property: Key(0)] float[]? Coefficients,
    [property: Key(1)] Dictionary<string, float>? Events
);

[MessagePackObject]
internal sealed record StoredOffers(
    [property: Key(0)] double? UsualLogPrice,
    [property: Key(1)] double Lately,
    [property: Key(2)] double UsualRivalCut
);

[MessagePackObject]
internal sealed record StoredLaunch(
    [property: Key(0)] int Idle,
    [property: Key(1)] int Periods,
    [property: Key(2)] int Selling,
    [property: Key(3)] double Demand,
    [property: Key(4)] double Exposure
)
{
    public static StoredLaunch Of(Launch launch) =>
        new(launch.Idle, launch.Periods, launch.Selling, launch.Demand, launch.Exposure);

    public Launch ToLaunch() => new(Idle, Periods, Selling, Demand, Exposure);
}

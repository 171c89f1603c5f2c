using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SkuGrid.Planning.Estimation;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Learning;

/// <summary>
/// Demand with seasons taken out, followed at four speeds at once. Each is discounted sales over discounted season
/// factors. They are blended with the weights that would have given the smallest errors, for this SKU and for the pool.
/// </summary>
internal sealed class Level
{
    public const int Speeds = 4;

    private const int Slowest = Speeds - 1;

    // Half-lives of 1.5 to 40 weeks, each three times the one before.
    private const double FastestHalfLifeWeeks = 1.5;
    private const double HalfLifeRatio = 3;

    // The kin's level counts as a fraction of a period, so that the first real sales soon outweigh it.
    private const double BorrowedPeriods = 0.25;

    // Enough to get from an even blend to the pool's best.
    private const int SweepsAtStart = 20;

    // Time passes in full down to a season factor of a half, since 4 · ½² = 1.
    private const double PaceOverSeasonSquared = 4;

    private static readonly double[][] DiscountsByKind = [.. Enum.GetValues<PeriodKind>().Select(Discounts)];

    public double[] Sales { get; init; } = new double[Speeds];

    public double[] Exposure { get; init; } = new double[Speeds];

    /// <summary>Discounted sums of the products of the speeds' scaled errors, a square matrix by rows.</summary>
    public double[] ErrorProducts { get; init; } = new double[Speeds * Speeds];

    public double[] Weights { get; init; } = new double[Speeds];

    /// <param name="kinLevel">The level of similar SKUs; 0 where none is known.</param>
    /// <param name="pool">Gives the first blend.</param>
    public static Level Start(double kinLevel, FitConstants pool)
    {
        var level = new Level();
        Array.Fill(level.Weights, 1.0 / Speeds);
        if (kinLevel > 0)
        {
            Array.Fill(level.Sales, BorrowedPeriods * kinLevel);
            Array.Fill(level.Exposure, BorrowedPeriods);
        }

        level.Reweigh(pool, SweepsAtStart);
        return level;
    }

    /// <summary>The discount of the slowest speed, which also serves for whatever else should change slowly.</summary>
    public static double SlowDiscount(PeriodCalendar calendar) => DiscountsByKind[(int)calendar.Kind][Slowest];

    public double At(int speed) => Exposure[speed] > 0 ? Sales[speed] / Exposure[speed] : 0;

    public double LongRun() => At(Slowest);

    /// <summary>Too slow for a few weeks to move it far, and quick enough to follow a year.</summary>
    public double Steady() => At(Slowest - 1);

    /// <summary>The level at each speed.</summary>
    public Vector256<double> AtEachSpeed()
    {
        var exposure = Vector256.Create(Exposure);
        Vector256<double> isExposed = Vector256.GreaterThan(exposure, Vector256<double>.Zero);
        return Vector256.ConditionalSelect(isExposed, Vector256.Create(Sales) / exposure, Vector256<double>.Zero);
    }

    public double Blend() => Vector256.Dot(Vector256.Create(Weights), AtEachSpeed());

    /// <summary>The share of its error by which one more ordinary period would move the blend.</summary>
    public double Gain()
    {
        double gain = 0;
        for (int speed = 0; speed < Speeds; speed++)
            gain += Weights[speed] / (Exposure[speed] + 1);
        return gain;
    }

    public Level Copy() =>
        new()
        {
            Sales = [.. Sales],
            Exposure = [.. Exposure],
            ErrorProducts = [.. ErrorProducts],
            Weights = [.. Weights],
        };

    /// <summary>Lets all that was seen so far count for no more than the given exposure.</summary>
    public void Forget(double keep)
    {
        for (int speed = 0; speed < Speeds; speed++)
        {
            if (Exposure[speed] > keep)
            {
                Sales[speed] = At(speed) * keep;
                Exposure[speed] = keep;
            }
        }
    }

    /// <summary>Keeps no more than a share of what the slowest speed remembers.</summary>
    public void ForgetShare(double kept) => Forget(kept * Exposure[Slowest]);

    public void Add(PeriodCalendar calendar, double demand, double season)
    {
        // Out of season time all but stands still, or the quiet months would erase what the last season showed.
        double pace = Math.Min(1, PaceOverSeasonSquared * season * season);
        Vector256<double> fullFade = Vector256<double>.One - Vector256.Create(DiscountsByKind[(int)calendar.Kind]);
        Vector256<double> discount = Vector256<double>.One - fullFade * pace;
        (discount * Vector256.Create(Sales) + Vector256.Create(demand)).CopyTo(Sales);
        (discount * Vector256.Create(Exposure) + Vector256.Create(season)).CopyTo(Exposure);
    }

    /// <summary>Scores each speed on a period's demand, before <see cref="Add"/> takes it in.</summary>
    public void Score(PeriodCalendar calendar, double demand, double season, double variance)
    {
        Vector256<double> errors = Vector256.Create(demand) - season * AtEachSpeed();
        SpeedErrors.Add(ErrorProducts, kept: SlowDiscount(calendar), errors, weight: 1 / variance);
    }

    /// <summary>Lowers the blend's squared error, as this SKU and the pool have known it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reweigh(FitConstants pool, int sweeps)
    {
        var errors = new SpeedErrors(ErrorProducts, pool.ErrorProducts);
        errors.BetterWeights(Vector256.Create(Weights), sweeps).CopyTo(Weights);
    }

    // For periods other than weeks the half-lives scale with the root, since a shorter period is noisier but drifts
    // less.
    private static double[] Discounts(PeriodKind kind)
    {
        double periodsInWeek = PeriodCalendar.DaysInWeek / new PeriodCalendar(kind).Days();
        double[] discounts = new double[Speeds];
        for (int speed = 0; speed < Speeds; speed++)
        {
            double halfLife = FastestHalfLifeWeeks * Math.Pow(HalfLifeRatio, speed) * Math.Sqrt(periodsInWeek);
            discounts[speed] = Math.Pow(0.5, 1 / halfLife);
        }

        return discounts;
    }
}

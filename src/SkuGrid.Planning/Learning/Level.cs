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

    // The pool's experience counts as this many periods of the SKU's own.
    private const double PoolWeight = 60;

    // Leans to an even blend where the speeds' errors hardly differ.
    private const double Ridge = 0.04;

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

    public double Blend()
    {
        double blend = 0;
        for (int speed = 0; speed < Speeds; speed++)
            blend += Weights[speed] * At(speed);
        return blend;
    }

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
        double[] discounts = DiscountsByKind[(int)calendar.Kind];
        for (int speed = 0; speed < Speeds; speed++)
        {
            double discount = 1 - (1 - discounts[speed]) * pace;
            Sales[speed] = discount * Sales[speed] + demand;
            Exposure[speed] = discount * Exposure[speed] + season;
        }
    }

    /// <summary>Scores each speed on a period's demand, before <see cref="Add"/> takes it in.</summary>
    public void Score(PeriodCalendar calendar, double demand, double season, double variance)
    {
        Span<double> errors = stackalloc double[Speeds];
        for (int speed = 0; speed < Speeds; speed++)
            errors[speed] = demand - season * At(speed);

        double discount = SlowDiscount(calendar);
        for (int row = 0; row < Speeds; row++)
        {
            for (int column = 0; column < Speeds; column++)
            {
                int cell = Cell(row, column);
                ErrorProducts[cell] = discount * ErrorProducts[cell] + errors[row] * errors[column] / variance;
            }
        }
    }

    /// <summary>
    /// Lowers the blend's squared error by moving weight between pairs of speeds, which keeps them positive and their
    /// sum 1.
    /// </summary>
    public void Reweigh(FitConstants pool, int sweeps)
    {
        Span<double> products = stackalloc double[Speeds * Speeds];
        for (int cell = 0; cell < products.Length; cell++)
        {
            bool onDiagonal = cell % (Speeds + 1) == 0;
            double ofPool = pool.ErrorProducts[cell] + (onDiagonal ? Ridge : 0);
            products[cell] = ErrorProducts[cell] + PoolWeight * ofPool;
        }

        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            for (int faster = 0; faster < Speeds; faster++)
            {
                for (int slower = faster + 1; slower < Speeds; slower++)
                    MoveWeight(faster, slower, products);
            }
        }
    }

    private static int Cell(int row, int column) => row * Speeds + column;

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

    // The squared error is a parabola in the weight moved, and this goes to its lowest allowed point.
    private void MoveWeight(int to, int from, ReadOnlySpan<double> products)
    {
        double curvature = products[Cell(to, to)] - 2 * products[Cell(to, from)] + products[Cell(from, from)];
        double slope = 0;
        for (int speed = 0; speed < Speeds; speed++)
            slope += Weights[speed] * (products[Cell(to, speed)] - products[Cell(from, speed)]);

        double moved = Math.Clamp(-slope / curvature, -Weights[to], Weights[from]);
        Weights[to] += moved;
        Weights[from] -= moved;
    }
}

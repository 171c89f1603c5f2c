namespace SkuGrid.Planning;

/// <summary>
/// Demand with seasons taken out, followed at four speeds at once. Each is discounted sales over discounted season
/// factors. They are blended with the weights that would have given the smallest errors, for this SKU and for the pool.
/// </summary>
internal sealed class Level
{
    public const int Speeds = 4;

    // The pool's experience counts as this many periods of the SKU's own. The ridge leans to an even blend where errors hardly differ.
    private const double PoolWeight = 60, Ridge = 0.04;

    // Half-lives of 1.5 to 40 weeks. For other periods they scale with the root, since a shorter period is noisier but drifts less.
    private static readonly double[][] Discounts =
    [
        .. Enum.GetValues<PeriodKind>().Select(kind => Enumerable.Range(0, Speeds)
            .Select(k => Math.Pow(0.5, 1 / (1.5 * Math.Pow(3, k) * Math.Sqrt(7 / new PeriodCalendar(kind).Days())))).ToArray()),
    ];

    public double[] Sales { get; init; } = new double[Speeds];

    public double[] Exposure { get; init; } = new double[Speeds];

    /// <summary>Discounted sums of the products of the speeds' scaled errors, a square matrix by rows.</summary>
    public double[] ErrorProducts { get; init; } = new double[Speeds * Speeds];

    public double[] Weights { get; init; } = new double[Speeds];

    /// <summary>The discount of the slowest speed, which also serves for whatever else should change slowly.</summary>
    public static double SlowDiscount(PeriodCalendar calendar) => Discounts[(int)calendar.Kind][^1];

    public double At(int speed) => Exposure[speed] > 0 ? Sales[speed] / Exposure[speed] : 0;

    public double Blend() => Weights[0] * At(0) + Weights[1] * At(1) + Weights[2] * At(2) + Weights[3] * At(3);

    /// <summary>The share of its error by which one more ordinary period would move the blend.</summary>
    public double Gain() => Weights[0] / (Exposure[0] + 1) + Weights[1] / (Exposure[1] + 1) + Weights[2] / (Exposure[2] + 1) + Weights[3] / (Exposure[3] + 1);

    public Level Copy() => new() { Sales = [.. Sales], Exposure = [.. Exposure], ErrorProducts = [.. ErrorProducts], Weights = [.. Weights] };

    /// <summary>Lets all that was seen so far count for no more than the given exposure.</summary>
    public void Forget(double keep)
    {
        for (int k = 0; k < Speeds; k++)
            (Sales[k], Exposure[k]) = Exposure[k] > keep ? (At(k) * keep, keep) : (Sales[k], Exposure[k]);
    }

    public void Add(PeriodCalendar calendar, double demand, double season)
    {
        double[] discounts = Discounts[(int)calendar.Kind];
        for (int k = 0; k < Speeds; k++)
        {
            // Out of season time all but stands still, or the quiet months would erase what the last season showed.
            double discount = 1 - (1 - discounts[k]) * Math.Min(1, 4 * season * season);
            (Sales[k], Exposure[k]) = (discount * Sales[k] + demand, discount * Exposure[k] + season);
        }
    }

    /// <summary>Scores each speed on a period's demand, before <see cref="Add"/> takes it in.</summary>
    public void Score(PeriodCalendar calendar, double demand, double season, double variance)
    {
        Span<double> errors = stackalloc double[Speeds];
        for (int k = 0; k < Speeds; k++)
            errors[k] = demand - season * At(k);
        double discount = SlowDiscount(calendar);
        for (int i = 0; i < ErrorProducts.Length; i++)
            ErrorProducts[i] = discount * ErrorProducts[i] + errors[i / Speeds] * errors[i % Speeds] / variance;
    }

    /// <summary>Lowers the blend's squared error by moving weight between pairs of speeds, which keeps them positive and their sum 1.</summary>
    public void Reweigh(FitConstants pool, int sweeps)
    {
        Span<double> products = stackalloc double[Speeds * Speeds];
        for (int i = 0; i < products.Length; i++)
            products[i] = ErrorProducts[i] + PoolWeight * (pool.ErrorProducts[i] + (i % (Speeds + 1) == 0 ? Ridge : 0));
        for (int pair = 0; pair < sweeps * Speeds * Speeds; pair++)
        {
            (int i, int j) = (pair / Speeds % Speeds, pair % Speeds);
            if (i >= j)
                continue;
            double slope = 0, curvature = products[i * Speeds + i] - 2 * products[i * Speeds + j] + products[j * Speeds + j];
            for (int k = 0; k < Speeds; k++)
                slope += Weights[k] * (products[i * Speeds + k] - products[j * Speeds + k]);
            double move = Math.Clamp(-slope / curvature, -Weights[i], Weights[j]);
            (Weights[i], Weights[j]) = (Weights[i] + move, Weights[j] - move);
        }
    }
}

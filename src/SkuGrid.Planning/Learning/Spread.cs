using System.Runtime.CompilerServices;
using SkuGrid.Planning.Estimation;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Learning;

/// <summary>
/// How this SKU's forecast errors compare with the pool's. Both sums are discounted and weighted alike.
/// </summary>
/// <param name="SquaredErrors">The sum of its squared errors.</param>
/// <param name="ExpectedErrors">The sum of what the pool expected them to be.</param>
internal readonly record struct Spread(double SquaredErrors, double ExpectedErrors)
{
    // The pool's variance counts as this many periods of the SKU's own errors.
    private const double PoolPeriods = 8;

    /// <summary>The pool's variance for this mean, scaled by how this SKU has erred.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Variance(FitConstants pool, double mean) =>
        pool.Variance(mean) * (SquaredErrors + PoolPeriods) / (ExpectedErrors + PoolPeriods);

    /// <param name="calendar">The periods.</param>
    /// <param name="expected">The squared error that the pool expected.</param>
    /// <param name="squaredError">The one that came.</param>
    public Spread After(PeriodCalendar calendar, double expected, double squaredError)
    {
        // A period counts by the customers expected in it, up to 1, so that a slow mover's empty periods do not pass
        // for evidence.
        double weight = 1 / (expected + 1);
        double discount = Level.SlowDiscount(calendar);
        return new(discount * SquaredErrors + weight * squaredError, discount * ExpectedErrors + weight * expected);
    }
}

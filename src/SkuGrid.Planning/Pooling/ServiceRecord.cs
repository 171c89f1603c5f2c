using System.Collections.Concurrent;
using SkuGrid.Inventory;
using SkuGrid.Planning.Items;

namespace SkuGrid.Planning.Pooling;

/// <summary>
/// The shortages that past forecasts led to, when stock was set for each rung of the <see cref="ServiceLadder"/>.
/// </summary>
/// <param name="Periods">How far the forecasts looked: a lead time and one period more.</param>
/// <param name="Unfilled">The share of demand that found no stock.</param>
/// <param name="Stockouts">The share of periods in which any did.</param>
internal sealed record HorizonRecord(int Periods, double[] Unfilled, double[] Stockouts);

/// <summary>
/// How the fleet's forecasts have kept service targets. A target is met only as far as the forecast's distribution is
/// right, and real errors have longer tails.
/// </summary>
/// <param name="Horizons">From the shortest to the longest.</param>
internal sealed record ServiceRecord(HorizonRecord[] Horizons)
{
    // Some shortages no stock would have prevented. The aim rises no further once they are most of what is left.
    private const double NearEnough = 1.25;

    // Where the forecasts were too wide, the aim is relaxed no further than this.
    private const double GreatestFactor = 2.5;

    // A fleet has few targets and lead times, and every SKU asks in every tick.
    private readonly ConcurrentDictionary<Question, double> factors = [];

    public static ServiceRecord None { get; } = new([]);

    /// <summary>The shortage that an item must aim at, as a multiple of the one that its target allows.</summary>
    public double ShortageFactor(Item item)
    {
        if (Horizons.Length == 0 || item.GoalKind is not (GoalKind.FillRate or GoalKind.NonStockout))
            return 1;

        return factors.GetOrAdd(new Question(item.GoalKind, item.GoalValue, item.LeadTime), Factor);
    }

    private double Factor(Question asked)
    {
        double allowed = 1 - asked.Target;
        double[] Achieved(HorizonRecord record) => asked.Kind == GoalKind.FillRate ? record.Unfilled : record.Stockouts;
        double LogFactor(HorizonRecord record) => Math.Log(AimFor(allowed, Achieved(record)) / allowed);

        double[] logHorizons = Array.ConvertAll(Horizons, record => Math.Log(record.Periods));
        double logFactor = Between(Math.Log(asked.LeadTime + 1), logHorizons, Array.ConvertAll(Horizons, LogFactor));
        return Math.Min(GreatestFactor, Math.Exp(logFactor));
    }

    /// <summary>The aim that has led to a shortage, or as near to it as more stock has helped.</summary>
    private static double AimFor(double shortage, double[] achieved)
    {
        double reachable = Math.Max(shortage, NearEnough * achieved[^1]);
        double[] logAchieved = [.. achieved.Select(each => Math.Log(each)).Reverse()];
        double[] logAims = [.. ServiceLadder.Aims.Select(aim => Math.Log(aim)).Reverse()];
        double aim = Math.Exp(Between(Math.Log(reachable), logAchieved, logAims));

        // Giving up never means aiming lower than was asked.
        if (reachable > shortage)
            return Math.Min(shortage, aim);

        // Off the lean end of the ladder, the ratio there holds.
        return aim * Math.Max(1, shortage / achieved[0]);
    }

    /// <summary>A straight line between the points on either side of x, and level beyond the ends.</summary>
    private static double Between(double x, double[] risingXs, double[] ys)
    {
        int above = Array.FindIndex(risingXs, each => each > x);
        if (above <= 0)
            return above == 0 ? ys[0] : ys[^1];
        double share = (x - risingXs[above - 1]) / (risingXs[above] - risingXs[above - 1]);
        return double.Lerp(ys[above - 1], ys[above], share);
    }

    private readonly record struct Question(GoalKind Kind, double Target, int LeadTime);
}

using MathNet.Numerics.Distributions;
using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>The common order-up-to rules that a backtest compares with. They see a moving window of sales, and no fit.</summary>
internal static class RuleOfThumb
{
    public const string DaysOfCover = "days-of-cover", SafetyStock = "safety-stock";

    public static double Level(Item item, OrderCalendar when, PeriodCalendar calendar, ReadOnlySpan<Observation> past)
    {
        int window = calendar.Kind switch { PeriodKind.Day => 28, PeriodKind.Week => 13, _ => 12 };
        double count = 0, sum = 0, squares = 0, periods = when.Horizon;
        foreach (Observation seen in past[Math.Max(0, past.Length - window)..])
        {
            if (seen is { Trading: not Trading.NotListed, InStock: not false })
                (count, sum, squares) = (count + 1, sum + seen.Sold, squares + seen.Sold * seen.Sold);
        }

        double mean = sum / Math.Max(1, count), sd = Math.Sqrt(Math.Max(0, squares - sum * mean) / Math.Max(1, count - 1));
        if (item.Policy == DaysOfCover)
            return mean * (periods + Math.Ceiling(periods / 3));
        double service = item.GoalKind == GoalKind.LostSaleCost ? item.GoalValue / (item.GoalValue + periods * item.HoldingCost) : item.CostRatio() / (item.CostRatio() + 1);
        return mean * periods + Normal.InvCDF(0, 1, service) * sd * Math.Sqrt(periods);
    }
}

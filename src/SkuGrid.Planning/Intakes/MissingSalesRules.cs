using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Intakes;

/// <summary>Which periods' sales a plan lacks.</summary>
internal static class MissingSalesRules
{
    /// <summary>
    /// The periods before this one, since the last plan or the last sales, for which no sales have arrived.
    /// </summary>
    public static Period[] PeriodsBefore(Period period, Timeline timeline, IReadOnlySet<Period> salesPeriods)
    {
        Period since = timeline.PlannedBefore(period) ?? timeline.LastSales ?? period;
        return [.. Period.Range(since, period).Except(salesPeriods)];
    }
}

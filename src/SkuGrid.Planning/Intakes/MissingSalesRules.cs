namespace SkuGrid.Planning;

/// <summary>Which periods' sales a plan lacks.</summary>
internal static class MissingSalesRules
{
    /// <summary>
    /// The periods before this one, since the last plan or the last sales, for which no sales have arrived.
    /// </summary>
    public static int[] PeriodsBefore(int period, Timeline timeline, IReadOnlySet<int> salesPeriods)
    {
        int? previousPlan = timeline.Planned.Where(planned => planned < period).Max(planned => (int?)planned);
        int since = previousPlan ?? timeline.LastSales ?? period;
        int count = Math.Max(0, period - since);
        return [.. Enumerable.Range(since, count).Except(salesPeriods)];
    }
}

using SkuGrid.Inventory.Delays;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Planning.Purchasing;

/// <summary>How a supplier has delivered those of its goods that have one stated lead time. Times are in periods.</summary>
/// <param name="Stated">The lead time that is stated.</param>
/// <param name="Deliveries">The orders that have come, of the latest hundred order dates.</param>
/// <param name="Overdue">Those that are late, and have not come yet.</param>
/// <param name="Real">The mean lead time of those that have come.</param>
/// <param name="OnTime">The share of both that came no later than stated.</param>
/// <param name="Expected">The mean that orders are planned with, which also weighs what is stated and what is overdue.</param>
/// <param name="P10">One order in ten is expected to take no longer than this.</param>
/// <param name="P90">Nine in ten.</param>
internal sealed record LeadTimeRecord(
    int Stated,
    int Deliveries,
    int Overdue,
    double? Real,
    double? OnTime,
    double Expected,
    int P10,
    int P90
)
{
    private const int Decimals = 3;

    /// <param name="stated">The lead time that is stated.</param>
    /// <param name="orders">The supplier's with that lead time.</param>
    /// <param name="chances">What has been learned from them; null if the stated lead time is as good as certain.</param>
    public static LeadTimeRecord Of(int stated, IEnumerable<LeadTimeSeen> orders, double[]? chances)
    {
        LeadTimeSeen[] latest = [.. LeadTimeLearner.Latest(orders).SelectMany(ofDate => ofDate)];
        LeadTimeSeen[] delivered = Array.FindAll(latest, order => !order.IsOpen);
        int deliveries = delivered.Sum(order => order.Count);
        double periodsTaken = delivered.Sum(order => (double)order.Count * order.Periods);
        double onTime = delivered.Where(order => order.Periods <= stated).Sum(order => order.Count);
        int overdue = latest.Where(order => order.IsOpen && order.Periods > stated).Sum(order => order.Count);
        int judged = deliveries + overdue;
        var planned = new LeadTimes(chances ?? [.. new double[stated], 1]);
        return new(
            stated,
            deliveries,
            overdue,
            Real: deliveries > 0 ? Math.Round(periodsTaken / deliveries, Decimals) : null,
            OnTime: judged > 0 ? Math.Round(onTime / judged, Decimals) : null,
            Expected: Math.Round(planned.Mean, Decimals),
            planned.Quantile(0.1),
            planned.Quantile(0.9)
        );
    }
}

using SkuGrid.Inventory.Demands;

namespace SkuGrid.Inventory.Joint;

/// <summary>The demand of the periods from an order's arrival on. Past its end it goes on like its later half.</summary>
internal sealed class DemandPath
{
    private readonly Moments[] totals;
    private readonly Moments afterwards;

    public DemandPath(IReadOnlyList<Moments> periods)
    {
        Periods = periods;
        totals = new Moments[periods.Count + 1];
        for (int period = 0; period < periods.Count; period++)
            totals[period + 1] = totals[period] + periods[period];

        afterwards = Average(from: periods.Count / 2, until: periods.Count);
    }

    public IReadOnlyList<Moments> Periods { get; }

    /// <summary>That of the first so many periods together.</summary>
    public Moments Total(int periods) =>
        periods < totals.Length ? totals[periods] : totals[^1] + (periods - Periods.Count) * afterwards;

    public Moments Average(int from, int until) => 1.0 / (until - from) * (Total(until) - Total(from));
}

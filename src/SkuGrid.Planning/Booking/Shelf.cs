using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Booking;

/// <summary>What the stock at the start of a period rests on, and so how far it can be believed.</summary>
internal enum StockBasis
{
    /// <summary>Rolled forward from a count, or from the empty shelf of a new SKU.</summary>
    Rolled,

    Counted,

    /// <summary>
    /// More was sold than the books held, or sales are missing, so they say nothing of stock-outs until the next count.
    /// </summary>
    Contradicted,
}

/// <summary>Goods that were put on the shelf when due, without a receipt.</summary>
/// <param name="Period">When they were due.</param>
/// <param name="Quantity">Units.</param>
/// <param name="CountedSince">Whether a count has since shown if they came.</param>
internal readonly record struct PresumedArrival(Period Period, double Quantity, bool CountedSince);

/// <summary>
/// A SKU's stock book for its last few periods, so that late or corrected sales still reach today's stock.
/// Entry i belongs to period <see cref="First"/> + i, and the last to the period planned.
/// </summary>
/// <param name="First">The first period in the book.</param>
/// <param name="Opening">Stock at the start of each period, before arrivals.</param>
/// <param name="Arrived">What arrived in each period.</param>
/// <param name="Basis">What each opening stock rests on.</param>
/// <param name="SoldOut">The periods in which, by the books, the shelf ran empty.</param>
/// <param name="FirstCount">
/// The period of the first count. Before it, the books rest on the guess that the shelf began empty.
/// </param>
internal sealed record Shelf(
    Period First,
    double[] Opening,
    double[] Arrived,
    StockBasis[] Basis,
    PeriodSet SoldOut,
    Period? FirstCount
)
{
    /// <summary>A correction to sales older than this many periods changes the fit, but no longer the stock.</summary>
    public const int Periods = 28;

    public static Shelf Empty { get; } = new(default, [], [], [], PeriodSet.Empty, FirstCount: null);

    /// <summary>For goods with a shelf life, the ages of each opening stock. Those from before it had one are null.</summary>
    public AgeEntry?[] Ages { get; init; } = [];

    /// <summary>The units that left the book as waste in the period before the one planned.</summary>
    public double Wasted { get; init; }

    /// <summary>For goods with a shelf life: the period of their latest count or report of waste, or else of their first tick.</summary>
    public Period? LastChecked { get; init; }

    /// <summary>The stock of the period planned, oldest first; none for goods that keep.</summary>
    public StockLot[] Lots() => Ages.LastOrDefault()?.Lots ?? [];

    /// <summary>
    /// The stock at the start of the period planned. Only a SKU that takes backorders can have a backlog.
    /// </summary>
    public double OnHand(Item item) => item.TakesBackorders() ? Opening[^1] : Math.Max(0, Opening[^1]);

    /// <summary>Whether a count had been made by the time that a period ended.</summary>
    public bool WasCountedByEndOf(Period period) => FirstCount is { } counted && counted <= period + 1;

    /// <summary>What the book shows to have arrived from one period up to, but without, another.</summary>
    public IEnumerable<PresumedArrival> ArrivedBetween(Period since, Period until)
    {
        int end = until - First;
        for (int i = Math.Max(0, since - First); i < Math.Min(end, Arrived.Length); i++)
        {
            if (Arrived[i] <= 0)
                continue;
            IEnumerable<StockBasis> later = Basis.Take((i + 1)..(end + 1));
            yield return new(First + i, Arrived[i], later.Contains(StockBasis.Counted));
        }
    }
}

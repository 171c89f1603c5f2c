using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Booking;

/// <summary>Units on the shelf that go off together.</summary>
/// <param name="Came">When they arrived, or are thought to have.</param>
/// <param name="Quantity">Units.</param>
/// <param name="Dated">The first period in which they cannot be sold, where a count has said so.</param>
internal readonly record struct StockLot(Period Came, double Quantity, Period? Dated = null)
{
    public Period Expires(int life) => Dated ?? Came + life;
}

/// <summary>A shelf of goods with a life, lot by lot. The books and the true shelves of a replay both keep one.</summary>
internal sealed class AgedStock
{
    private const int Decimals = 6;

    private readonly Item item;

    // Oldest first.
    private readonly List<StockLot> lots = [];

    private AgedStock(Item item, int life)
    {
        this.item = item;
        Life = life;
    }

    public int Life { get; }

    public IReadOnlyList<StockLot> Lots => lots;

    public double Total => Math.Round(lots.Sum(lot => lot.Quantity), Decimals);

    /// <summary>An empty shelf; null for goods that keep.</summary>
    public static AgedStock? Of(Item item) => item.ShelfLife is { } life ? new(item, life) : null;

    public void Reset(IEnumerable<StockLot> given)
    {
        lots.Clear();
        foreach (StockLot lot in given)
            Add(lot);
    }

    public void Add(StockLot lot)
    {
        if (lot.Quantity <= 0)
            return;

        int before = lots.FindLastIndex(other => other.Expires(Life) <= lot.Expires(Life));
        if (before >= 0 && lots[before].Expires(Life) == lot.Expires(Life))
            lots[before] = lots[before] with { Quantity = lots[before].Quantity + lot.Quantity };
        else
            lots.Insert(before + 1, lot);
    }

    /// <summary>Below 0, goods that were booked turn out not to have come.</summary>
    public void Receive(Period period, double quantity)
    {
        Add(new(period, quantity));
        Take(-quantity, oldestFirst: false);
    }

    /// <summary>Each kind of customer takes its share. Whole units follow the share on average.</summary>
    public void Sell(Period period, double quantity)
    {
        double share = item.FifoShareOrDefault() * quantity;
        double ofOldest = item.Divisible ? share : Math.Min(quantity, EvenRounding.Of(share, period.Number));
        Take(ofOldest, oldestFirst: true);
        Take(quantity - ofOldest, oldestFirst: false);
    }

    public void TakeOldest(double quantity) => Take(quantity, oldestFirst: true);

    /// <summary>Throws away what cannot be sold in a period.</summary>
    /// <returns>Its units.</returns>
    public double ExpireBefore(Period period)
    {
        double expired = lots.Where(lot => lot.Expires(Life) <= period).Sum(lot => lot.Quantity);
        lots.RemoveAll(lot => lot.Expires(Life) <= period);
        return expired;
    }

    private void Take(double quantity, bool oldestFirst)
    {
        while (quantity > 0 && lots.Count > 0)
        {
            int index = oldestFirst ? 0 : lots.Count - 1;
            double left = Math.Round(lots[index].Quantity - quantity, Decimals);
            quantity = -left;
            if (left > 0)
                lots[index] = lots[index] with { Quantity = left };
            else
                lots.RemoveAt(index);
        }
    }
}

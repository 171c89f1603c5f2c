using System.Collections.Concurrent;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Backtests;

/// <summary>When one replay's orders really arrive, and what its planner has learned of that so far.</summary>
/// <param name="history">The items and their suppliers.</param>
/// <param name="late">The draws.</param>
/// <param name="isHeeded">Whether the planner allows for delays, or trusts the stated lead times.</param>
internal sealed class ReplayDeliveries(SalesHistory history, LateDeliveries late, bool isHeeded)
{
    private readonly LeadTimeBook stated = BookOf(history, []);
    private readonly ConcurrentDictionary<Consignment, int> delays = [];
    private LeadTimeBook? learned;

    /// <summary>Whether any order can come at another time than it is due.</summary>
    public static bool AreDrawn(SalesHistory history, LateDeliveries late) =>
        late.Share > 0
        || history.Items.Any(item => LeadTimeBook.StatedSd(item, history.Suppliers, history.Calendar) > 0);

    public bool AreDrawnFor(Item item) => late.Share > 0 || stated.For(item) is not null;

    /// <summary>What the planner takes an item's lead times to be.</summary>
    public double[]? LeadTimesOf(Item item) => isHeeded && AreDrawnFor(item) ? (learned ?? stated).For(item) : null;

    /// <summary>The periods by which an order comes after it is due.</summary>
    public int Delay(Item item, Period placed)
    {
        if (!AreDrawnFor(item))
            return 0;

        var account = Account.Of(item);
        int delay = late.Delay(account, placed, item.LeadTime, stated.For(item));
        delays.AddOrUpdate(new(account, item.LeadTime, placed), delay, (_, other) => Math.Max(delay, other));
        return delay;
    }

    /// <summary>Learns from what has come before a period, and from what has not.</summary>
    public void Learn(Period now)
    {
        if (!isHeeded)
            return;

        (SupplyLine, LeadTimeSeen) Seen(KeyValuePair<Consignment, int> order)
        {
            (Account account, int leadTime, Period placed) = order.Key;
            int periods = leadTime + order.Value;
            bool isOpen = placed + periods >= now;
            return (new(account.Supplier, leadTime), new(placed, isOpen ? now - placed : periods, isOpen));
        }

        learned = BookOf(history, delays.Select(Seen));
    }

    private static LeadTimeBook BookOf(
        SalesHistory history,
        IEnumerable<(SupplyLine Line, LeadTimeSeen Seen)> orders
    ) => new(history.Suppliers, orders.ToLookup(order => order.Line, order => order.Seen), history.Calendar);

    private readonly record struct Consignment(Account Account, int LeadTime, Period Placed);
}

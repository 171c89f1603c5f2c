using SkuGrid.Planning.Items;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>What one run knows of the suppliers. None of it changes while the run lasts.</summary>
internal sealed class SupplyFeed(
    Run run,
    SupplierBook suppliers,
    Dictionary<Account, int> accounts,
    LeadTimeBook leadTimes,
    List<SupplierClosure> closures
)
{
    /// <param name="session">The connection.</param>
    /// <param name="run">The run.</param>
    /// <param name="calendar">The periods.</param>
    /// <param name="firstBooked">The first day whose closures can still matter.</param>
    public static async Task<SupplyFeed> OpenAsync(
        Session session,
        Run run,
        PeriodCalendar calendar,
        DateOnly firstBooked
    )
    {
        // Receipts that name no order are matched by the tick after them, which for the latest is this one.
        Period booked = await session.PlannedBeforeAsync(run.Period) ?? run.Period;
        SupplierBook suppliers = await session.SuppliersAsync();
        var leadTimes = new LeadTimeBook(suppliers, await session.LeadTimesSeenAsync(calendar, booked), calendar);
        return new(run, suppliers, await session.AccountsAsync(), leadTimes, await session.ClosuresAsync(firstBooked));
    }

    public int? AccountOf(Item item) => accounts.TryGetValue(Account.Of(item), out int id) ? id : null;

    public bool IsSettledJointly(Item item) => run.Budget is not null || suppliers.AreJoint(Account.Of(item));

    public double[]? LeadTimesOf(Item item) => leadTimes.For(item);

    public SupplierClosure[] ClosuresOf(Item item) => SupplierClosure.Of(closures, item);
}

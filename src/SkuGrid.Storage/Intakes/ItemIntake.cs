using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Matching;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>Matches an input's codes to the store's SKUs, and makes its changes to their items.</summary>
internal sealed class ItemIntake(
    Session session,
    Input input,
    SkuEdits skus,
    SupplierBook before,
    SupplierBook suppliers
)
{
    // A store up to this size is always read whole. A larger one only where the input needs it.
    private const int SmallStore = 2000;

    // Beyond this many absent SKUs, the input is about a part of the fleet, and none has been renamed.
    private const int MostRenames = 2000;

    private static readonly Period Beginning = new(0);

    private readonly List<Succession> handovers = [];

    public SkuEdits Skus => skus;

    /// <summary>The suppliers whose settings are new, or no longer the same.</summary>
    public (Supplier? Before, Supplier After)[] ChangedSuppliers { get; } =
    [
        .. suppliers
            .Rows.Values.Select(after => (Before: before.Rows.GetValueOrDefault(after.Account), After: after))
            .Where(change => change.Before != change.After)
            .OrderBy(change => change.After.Account),
    ];

    public static async Task<ItemIntake> OpenAsync(Session session, Input input, Timeline timeline)
    {
        int count = await session.CountSkusAsync();
        HashSet<SkuId> named = input.Named();
        Dictionary<SkuId, SkuRow> rows = await session.SkusAsync(named);
        bool needsAll = count <= SmallStore || timeline.Calendar is null || ReachesOtherSkus(input, named, rows);
        if (needsAll && rows.Count < count)
            rows = await session.AllSkusAsync();

        var skus = new SkuEdits(rows, count);
        CodeMatching.Apply(input, [.. skus.Items]);
        SupplierBook stored = await session.SuppliersAsync();
        SupplierBook suppliers = SupplierRules.After(input, stored);
        if (count == 0 && !ItemEdits.CanCreateAny(input, suppliers) && !input.HasOnlySuppliers())
            throw ItemEdits.NoItems(input);
        return new(session, input, skus, stored, suppliers);
    }

    /// <param name="calendar">The periods, if they are known.</param>
    /// <param name="isFirstCalendar">Whether the stored items were taken in before they were.</param>
    public async Task TakeAsync(PeriodCalendar? calendar, bool isFirstCalendar)
    {
        if (isFirstCalendar && calendar is not null)
        {
            foreach (Item item in skus.Items.ToArray())
                skus.SetItem(ShopTerms.Resolve(item, calendar));
        }

        await FindRenamesAsync();
        Dictionary<SkuId, Item> changed = ItemEdits.ItemsAfter(input, skus.ItemOf, suppliers, calendar);
        List<Succession> started = Successions.Retire(changed, skus.ItemOf);
        Assumptions.Report(input, changed, skus.ItemOf, calendar);
        foreach (Item item in changed.Values.OrderBy(item => item.Id))
            skus.SetItem(item);
        if (skus.Count == 0 && !input.HasOnlySuppliers())
            throw ItemEdits.NoItems(input);

        await TakeSuppliersAsync(changed.Values, calendar);
        await RedirectAsync(started);
        UnknownSkus.Drop(input, skus.Rows.ContainsKey);
    }

    /// <summary>Gives each new successor the stock and the open orders of the SKU that it replaces.</summary>
    public async Task HandOverAsync(DateTimeOffset now)
    {
        foreach ((SkuId old, SkuId heir) in handovers)
        {
            if (await session.StateAsync(old) is not { } oldState)
                continue;

            SkuState? heirState = await session.StateAsync(heir);
            (StockCount count, Amendment[] orders) = Handover.Of(oldState, heirState);
            await session.SetCountsAsync(count.Period, [(skus[heir].Id, count)]);
            skus.Invalidate(heir, Invalidation.OfCount(count.Period, skus[heir].Planned));
            foreach (Amendment order in orders)
                await session.AddAmendmentAsync(skus[heir].Id, count.Period, order, now);
        }
    }

    private static bool ReachesOtherSkus(Input input, HashSet<SkuId> named, Dictionary<SkuId, SkuRow> rows)
    {
        static bool HasKin(Item item) => (item.Replaces ?? item.ReplacedBy ?? item.Like) is not null;

        return input.UncountedIsZero
            || input.Suppliers.Count > 0
            || input.Promotions.Count + input.Events.Count > 0
            || !named.All(rows.ContainsKey)
            || named.Any(id => HasKin(rows[id].Item))
            || input.Items.Exists(change => HasKin(change.Alone()));
    }

    private async Task TakeSuppliersAsync(IReadOnlyCollection<Item> changed, PeriodCalendar? calendar)
    {
        if (ChangedSuppliers.Length > 0)
        {
            await session.SaveSuppliersAsync(ChangedSuppliers.Select(change => change.After));
            foreach (Item item in skus.Items.ToArray())
                skus.SetItem(ItemEdits.Following(suppliers, item, calendar));
        }

        IReadOnlyCollection<Item> concerned = input.Suppliers.Count > 0 ? [.. skus.Items] : changed;
        SupplierRules.Warn(input, suppliers, concerned);
        FreshWarnings.AboutItems(input, concerned, calendar ?? PeriodCalendar.Daily);
        await session.AddAccountsAsync(skus.Edited().Select(row => Account.Of(row.Item)));
    }

    private async Task FindRenamesAsync()
    {
        if (input.Sales.Keys.All(skus.Rows.ContainsKey))
            return;

        SkuId[] gone = [.. skus.Items.Where(item => item.Active).Select(item => item.Id).Except(input.Named())];
        if (gone.Length <= MostRenames)
            Successions.FindRenames(input, gone, skus.ItemOf, await session.SalesOfAsync(skus.RowsOf(gone), Beginning));
    }

    private async Task RedirectAsync(List<Succession> started)
    {
        IEnumerable<SkuId> involved = started.SelectMany(each => new[] { each.Old, each.New });
        Func<SkuId, List<SalesEntry>> storedSales = await session.SalesOfAsync(skus.RowsOf(involved), Beginning);

        // A successor that was planned with a copy of the history has been given the stock as well.
        handovers.AddRange(started.Where(each => !Successions.IsCopy(storedSales(each.Old), storedSales(each.New))));
        foreach ((SkuId old, SkuId heir) in started.Where(each => skus.Rows.ContainsKey(each.Old)))
            await AnnouncementIntake.HandOverAsync(session, skus[old], skus[heir]);
        Successions.Redirect(input, started, skus.ItemOf, storedSales);
    }
}

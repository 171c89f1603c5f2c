using SkuGrid.Planning.Doubting;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Matching;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Intakes;

/// <summary>What an empty store would make of an input, worked out without one.</summary>
/// <param name="Calendar">The periods.</param>
/// <param name="Items">The items that it would hold.</param>
/// <param name="Suppliers">Its suppliers.</param>
internal sealed record NewStore(PeriodCalendar Calendar, Dictionary<SkuId, Item> Items, SupplierBook Suppliers)
{
    /// <summary>Matches the tables and makes the items, or refuses.</summary>
    public static NewStore Of(Input input, PlanOptions options)
    {
        CodeMatching.Apply(input, stored: []);
        SupplierBook suppliers = SupplierRules.After(input, SupplierBook.Empty);
        if (!ItemEdits.CanCreateAny(input, suppliers))
            throw ItemEdits.NoItems(input);

        PeriodCalendar calendar = Timeline.Empty.CalendarFor(input, options);
        Dictionary<SkuId, Item> items = ItemEdits.ItemsAfter(input, stored: _ => null, suppliers, calendar);
        if (items.Count == 0)
            throw ItemEdits.NoItems(input);

        List<Succession> successions = Successions.Retire(items, stored: _ => null);
        Assumptions.Report(input, items, stored: _ => null, calendar);
        Successions.Redirect(input, successions, items.GetValueOrDefault, storedSales: _ => []);
        UnknownSkus.Drop(input, items.ContainsKey);
        input.Warnings.AddRange(new InputWarnings(input, items.GetValueOrDefault, calendar).All(storedSuppliers: []));
        SupplierRules.Warn(input, suppliers, items.Values);
        return new(calendar, items, suppliers);
    }

    /// <summary>Refuses what an empty store would refuse, so that bad input does not even create one.</summary>
    public static NewStore Check(Input input, PlanOptions options)
    {
        NewStore store = Of(input, options);
        Timeline.Empty.CheckForJump(input, options, store.Calendar);
        OverrideRules.Check(input, id => store.Items[id], store.Calendar);
        Timeline.Empty.PeriodFor(input, options, store.Calendar);
        return store;
    }

    /// <summary>Raises the doubts that a plan would.</summary>
    /// <returns>The period that would be planned.</returns>
    public Period Doubt(Input input, PlanOptions options)
    {
        var coverage = new SalesCoverage(input, Calendar, Timeline.Empty, options);
        coverage.Settle(RecentTrade.Of(input, Calendar, stored: []), Items.Values);
        Period period = Timeline.Empty.PeriodFor(input, options, Calendar);
        PromotionPlacing.Place(input, Items.Values, Calendar);
        FreshWarnings.AboutItems(input, Items.Values, Calendar);
        input.Warnings.AddRange(FreshWarnings.AboutDates(input, Items.GetValueOrDefault, Calendar, period));

        SkuId[] active = [.. Items.Values.Where(item => item.Active).Select(item => item.Id)];
        if (input.UncountedIsZero)
            Absentees.CountAsZero(input, active);
        Absentees.WarnOfEmptyStart(input, [.. active.Except(input.Counts.Keys)]);

        HashSet<Period> salesPeriods = [.. SalesPeriods.New(input, Calendar, known: new HashSet<Period>())];
        var stopped = new StoppedSellers(input, Calendar, salesPeriods, period);
        stopped.Review(stopped.Suspects(Items.GetValueOrDefault, wasEmpty: _ => false), storedSales: _ => []);
        return period;
    }
}

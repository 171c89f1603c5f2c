using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Intakes;

internal static class NewStore
{
    /// <summary>Refuses what an empty store would refuse, so that bad input does not even create one.</summary>
    /// <returns>The calendar, and the period that would be planned.</returns>
    public static (PeriodCalendar Calendar, Period Period) Check(Input input, PlanOptions options)
    {
        Dictionary<SkuId, Item> items = ItemEdits.ItemsAfter(input, stored: _ => null).ToDictionary(item => item.Id);
        if (items.Count == 0)
            throw ItemEdits.NoItems();
        UnknownSkus.Drop(input, items.ContainsKey);

        PeriodCalendar calendar = Timeline.Empty.CalendarFor(input, options);
        Timeline.Empty.CheckForJump(input, options, calendar);
        OverrideRules.Check(input, id => items[id], calendar);
        input.Warnings.AddRange(new InputWarnings(input, items.GetValueOrDefault, calendar).All(storedSuppliers: []));
        return (calendar, Timeline.Empty.PeriodFor(input, options, calendar));
    }
}

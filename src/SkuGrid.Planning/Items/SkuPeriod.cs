using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Items;

/// <summary>One SKU in the period being planned: what every step of a tick is about.</summary>
internal sealed record SkuPeriod(Item Item, PeriodCalendar Calendar, Period Period);

namespace SkuGrid.Planning.Announcing;

/// <summary>The days of one event that follow one another.</summary>
/// <param name="Days">In order, and at least one.</param>
internal sealed record EventStretch(NamedEvent[] Days)
{
    public NamedEvent First => Days[0];

    public DateOnly LastDay => Days[^1].Date;

    /// <summary>The earliest first.</summary>
    public static EventStretch[] Of(IEnumerable<NamedEvent> days)
    {
        // Days that follow one another all lie as far from their place in the list.
        static IEnumerable<EventStretch> Stretches(IEnumerable<NamedEvent> ofOne) =>
            ofOne
                .OrderBy(day => day.Date)
                .Index()
                .GroupBy(day => day.Item.Date.DayNumber - day.Index, day => day.Item)
                .Select(stretch => new EventStretch([.. stretch]));

        IEnumerable<EventStretch> all = days.GroupBy(day => (day.Name, day.Location)).SelectMany(Stretches);
        return [.. all.OrderBy(each => each.First.Date).ThenBy(each => each.First.Name, StringComparer.Ordinal)];
    }
}

using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Announcing;

/// <summary>What a planner knows of one SKU's periods before they come.</summary>
/// <param name="Promotions">Its promotions and prices, in order.</param>
/// <param name="Events">The periods in and near its location's events, in order.</param>
internal sealed record Announcements(PromotionSpan[] Promotions, EventMark[] Events)
{
    /// <summary>The location of a promotion or event that holds for all.</summary>
    public const string Everywhere = "";

    public static Announcements None { get; } = new([], []);

    public RivalCuts Rivals { get; init; } = RivalCuts.None;

    public bool IsEmpty() => Promotions.Length + Events.Length + Rivals.Thousandths.Length == 0;

    /// <summary>Only those from one period up to, but without, another, so that a message stays small.</summary>
    public Announcements Between(PeriodCalendar calendar, Period from, Period until)
    {
        if (IsEmpty())
            return None;
        DateOnly first = calendar.Start(from);
        DateOnly last = calendar.End(until - 1);
        return new(
            Array.FindAll(Promotions, span => span.DaysWithin(first, last) > 0),
            [.. EventMark.Between(Events, from, until)]
        )
        {
            Rivals = Rivals.Between(from, until),
        };
    }
}

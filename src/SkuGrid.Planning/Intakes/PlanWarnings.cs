using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Intakes;

/// <summary>What the sender of an input should know about the period that it plans.</summary>
internal sealed class PlanWarnings(PeriodCalendar calendar, Period period)
{
    /// <summary>Says where orders that were issued before come back, whatever the input says now.</summary>
    /// <param name="latestPlanned">The store's latest tick.</param>
    /// <param name="changedNow">Whether this input differed from what the store held.</param>
    /// <param name="outdated">Whether the period keeps a plan that was made from other input.</param>
    public string? OldOrders(Period? latestPlanned, bool changedNow, bool outdated)
    {
        if (latestPlanned is { } latest && period < latest)
        {
            string kept = changedNow
                ? " The input has changed since, and the changes were kept for the next plan."
                : "";
            return $"{calendar.Name(period)} lies before the latest plan, of {calendar.Name(latest)}. "
                + $"These are the orders issued then.{kept}";
        }

        if (!outdated)
            return null;
        return $"{calendar.Name(period)} was already planned, and the input has changed since. "
            + "These are the orders issued then; --replan replaces them.";
    }

    public string OtherBudget() =>
        $"{calendar.Name(period)} was already planned with another budget, or none. --replan replaces its orders.";

    public string? MissingSales(Period[] missing)
    {
        if (missing.Length == 0)
            return null;
        return $"No sales have arrived for {missing.Length} {calendar.Noun()}(s), from {calendar.Name(missing[0])}. "
            + "They count as unknown, not as zero, and can be sent later.";
    }

    public static string InterruptedTick(DateOnly date) =>
        $"The interrupted tick of {PeriodCalendar.Iso(date)} was finished first. "
        + "Its orders count as placed; plan that --date again to get them.";
}

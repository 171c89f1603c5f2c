using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Intakes;

/// <summary>Whether an attempt at a period's tick may start.</summary>
internal static class RunStartRules
{
    /// <summary>Refuses a date that names no period, an attempt out of turn, and a period left behind.</summary>
    /// <param name="date">The first date of the period.</param>
    /// <param name="attempt">The attempt to start.</param>
    /// <param name="latestAttempt">The period's latest attempt; null if it has had none.</param>
    /// <param name="timeline">What the store knows of time.</param>
    /// <returns>The period to tick.</returns>
    public static Period CheckedPeriod(DateOnly date, int attempt, int? latestAttempt, Timeline timeline)
    {
        PeriodCalendar calendar = timeline.Calendar ?? throw new InputException("store", "it holds no input yet.");
        Period period = calendar.PeriodOf(date);
        if (calendar.Start(period) != date)
        {
            throw new InputException(
                "date",
                $"a {calendar.Noun()} is named by its first date, here {calendar.Name(period)}."
            );
        }

        int nextAttempt = (latestAttempt ?? 0) + 1;
        if (attempt != nextAttempt)
            throw new InputException("attempt", $"the next attempt is {nextAttempt}.");

        timeline.Check(period, replan: latestAttempt is not null, calendar);
        return period;
    }
}

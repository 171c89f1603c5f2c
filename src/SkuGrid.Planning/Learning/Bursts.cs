using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Learning;

/// <summary>
/// Runs of periods that sell about twice the typical or more. Where they recur, as promotions that nobody announced do,
/// they count in full for the spread, and the level follows only a slow speed. Single precision keeps the stored
/// fit small.
/// </summary>
/// <param name="Typical">Demand without seasons, as a moving mean that bursts hardly move.</param>
/// <param name="Run">How many periods the present burst has lasted; 0 outside one.</param>
/// <param name="Periods">The periods seen. This and the rest are discounted sums.</param>
/// <param name="Ended">The bursts that have ended.</param>
/// <param name="Bursting">The periods in bursts.</param>
/// <param name="Excess">By how much those exceeded the typical, as a multiple of it.</param>
internal readonly record struct Bursts(float Typical, int Run, float Periods, float Ended, float Bursting, float Excess)
{
    /// <summary>Where bursts recur, one counts for up to this multiple of the mean.</summary>
    public const double GreatestMultiple = 8;

    // A burst sells this multiple of the typical, and so many standard deviations of a Poisson count more.
    private const double Multiple = 1.75;
    private const double StandardDeviations = 2.5;

    // What lasts longer, and for more than two periods, is a new level.
    private const double LongestDays = 28;
    private const int LongestShortRun = 2;

    // The typical follows about the last eight weeks, and takes in no more than this multiple of itself.
    private const double TypicalDays = 56;
    private const double ShortestTypicalMemory = 6;
    private const double LargestTypicalStep = 1.5;

    // Bursts recur once four have ended in about a year, and they add a tenth to demand.
    private const double MemoryDays = 500;
    private const double FewestEnded = 3;
    private const double LeastAddedShare = 0.1;

    // Below this, demand is lumpy rather than promoted, and the spread describes it.
    private const double LeastTypical = 5;

    // A period with a lower season factor neither begins a burst nor ends one.
    private const double LeastSeason = 0.25;

    public bool Recur => Ended >= FewestEnded && Excess >= LeastAddedShare * Periods && Typical >= LeastTypical;

    /// <param name="calendar">The periods.</param>
    /// <param name="demand">The next period's.</param>
    /// <param name="season">Its season factor.</param>
    public Bursts After(PeriodCalendar calendar, double demand, double season)
    {
        if (season < LeastSeason || (demand == 0 && Run > 0))
            return this;

        double expected = Math.Max(Typical, LeastTypical) * Math.Max(1, season);
        bool isBurst = Periods > 0 && demand > Multiple * expected + StandardDeviations * Math.Sqrt(expected);
        if (isBurst && Run >= Math.Max(LongestShortRun, LongestDays / calendar.Days()))
            return default;

        float kept = (float)(1 - calendar.Days() / MemoryDays);
        float excess = isBurst ? (float)Math.Min(demand / expected, GreatestMultiple) - 1 : 0;
        return new(
            TypicalAfter(calendar, demand, season),
            isBurst ? Run + 1 : 0,
            kept * Periods + 1,
            kept * Ended + (Run > 0 && !isBurst ? 1 : 0),
            kept * Bursting + (isBurst ? 1 : 0),
            kept * Excess + excess
        );
    }

    /// <summary>
    /// What to multiply the level by, so many periods ahead. The level holds the usual share of bursts, but one that is
    /// under way tends to go on, and one that is not takes time to come.
    /// </summary>
    public double Factor(int ahead)
    {
        if (!Recur)
            return 1;

        // Bursts begin and end as a Markov chain, which keeps this share of its state from period to period.
        double usualChance = Bursting / Periods;
        double persistence = Math.Max(0, 1 - Ended / (Bursting * (1 - usualChance)));
        double chance = double.Lerp(usualChance, Run > 0 ? 1 : 0, Math.Pow(persistence, ahead + 1));
        return (1 + chance * Excess / Bursting) / (1 + Excess / Periods);
    }

    private float TypicalAfter(PeriodCalendar calendar, double demand, double season)
    {
        if (Periods == 0)
            return (float)(demand / Math.Max(1, season));

        double counted = Math.Min(demand, LargestTypicalStep * Typical * season + 1);
        double memory = Math.Min(Periods + 1, Math.Max(ShortestTypicalMemory, TypicalDays / calendar.Days()));
        return (float)(Typical + (counted - Typical * season) / (memory * Math.Max(1, season)));
    }
}

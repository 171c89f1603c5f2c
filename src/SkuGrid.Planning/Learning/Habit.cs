using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Learning;

/// <summary>
/// What the SKU usually sells, as a buyer remembers it: slow to change, and hardly moved by a few great days. No
/// forecast uses it. It shows when the level has leapt away from all that was seen before.
/// </summary>
/// <param name="Usual">Demand in a period whose season factor is 1.</param>
/// <param name="Peak">The most that such a period has seen, fading with time.</param>
/// <param name="Periods">The periods since the first sale.</param>
internal readonly record struct Habit(double Usual, double Peak, int Periods)
{
    /// <summary>An excess of fewer units than this is not worth a buyer's time.</summary>
    public const double NotableUnits = 20;

    /// <summary>A level of this many times the usual is a leap.</summary>
    public const double Leap = 4;

    private const int FewestPeriods = 7;
    private const double MemoryDays = 56;
    private const double ShortestMemory = 12;

    // Out of season, dividing by the factor would make any sale a great one.
    private const double LeastSeason = 0.25;

    public bool IsLeapTo(double level) => Periods >= FewestPeriods && level > Leap * Usual && level > Peak;

    public Habit After(PeriodCalendar calendar, double demand, double season)
    {
        if (Periods == 0 && demand == 0)
            return this;

        double seen = demand / Math.Max(LeastSeason, season);
        double counted = Periods < FewestPeriods ? seen : Math.Min(seen, Math.Max(Peak, Leap * Usual + 1));
        double memory = Math.Max(ShortestMemory, MemoryDays / calendar.Days());
        double usual = Usual + (counted - Usual) / Math.Min(Periods + 1, memory);
        double fadedPeak = Peak * (1 - calendar.Days() / PeriodCalendar.DaysInYear);
        return new(usual, Math.Max(fadedPeak, counted), Periods + 1);
    }
}

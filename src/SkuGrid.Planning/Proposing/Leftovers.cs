using System.Numerics.Tensors;
using MathNet.Numerics;
using SkuGrid.Inventory.Projections;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Proposing;

/// <summary>
/// Looks past the arrival. A tuning takes demand to go on as it is while the order must last, but what is left after a
/// promotion or a season stays for longer. As in the balancing policies, the last unit ordered is charged its holding
/// until it sells, here as a multiple of what steady demand would charge it.
/// </summary>
internal sealed class Leftovers
{
    // Periods are forecast so far past the cover, and taken to go on like the later half of them.
    private const int DaysForecast = 28;
    private const int LongerPeriodsForecast = 12;

    // A unit that is left stays for one of these equally likely times.
    private const int Outcomes = 4;
    private const int Rounds = 3;

    private readonly double mean;
    private readonly double logSd;
    private readonly int cover;
    private readonly double longestStay;
    private readonly ReadOnlyMemory<double> later;

    private Leftovers(double mean, double sd, int cover, ReadOnlyMemory<double> later, PeriodCalendar calendar)
    {
        this.mean = mean;
        this.cover = cover;
        this.later = later;
        logSd = Math.Sqrt(Math.Log(1 + Math.Pow(sd / mean, 2)));
        longestStay = PeriodCalendar.DaysInYear / calendar.Days();
    }

    /// <summary>How many periods past the cover are looked at.</summary>
    public static int Reach(PeriodCalendar calendar) =>
        calendar.Kind == PeriodKind.Day ? DaysForecast : LongerPeriodsForecast;

    /// <summary>What holding is to be multiplied by; 1 where demand is steady.</summary>
    /// <param name="input">The SKU and its forecast.</param>
    /// <param name="outlook">The demand that the order faces.</param>
    /// <param name="cover">The periods that it must last.</param>
    public static double HoldingFactor(ProposeInput input, Outlook outlook, int cover)
    {
        if (outlook.ArrivalMean <= 0)
            return 1;

        PeriodCalendar calendar = input.Now.Calendar;
        double[] means = input.Forecast.Forecaster.Means(input.Timing.LeadTime, cover + Reach(calendar));
        double inCover = TensorPrimitives.Sum<double>(means.AsSpan(0, cover));
        var leftovers = new Leftovers(inCover, outlook.ArrivalSd, cover, means.AsMemory(cover), calendar);
        return leftovers.Factor(input.Now.Item.CostRatio() / cover);
    }

    // The factor lowers the order, and with it what is left. Half steps find where the two agree.
    private double Factor(double costRatio)
    {
        double factor = 1;
        for (int round = 0; round < Rounds; round++)
        {
            double next = Math.Max(1, StayOverSteady(nonStockout: costRatio / (costRatio + factor)));
            factor = round == 0 ? next : Math.Sqrt(factor * next);
        }

        return factor;
    }

    private double StayOverSteady(double nonStockout)
    {
        double stock = Fractile(nonStockout);
        double stay = 0;
        double steadyStay = 0;
        for (int outcome = 0; outcome < Outcomes; outcome++)
        {
            double left = stock - Fractile(nonStockout * (outcome + 0.5) / Outcomes);
            stay += PeriodsHeld(PeriodsToSell(left));
            steadyStay += PeriodsHeld(Math.Min(longestStay, cover * left / mean));
        }

        return stay / steadyStay;
    }

    // A unit that is left is held through the cover at least, and on average half a cover longer than it takes to sell.
    private double PeriodsHeld(double periodsToSell) => Math.Max(cover, periodsToSell + cover / 2.0);

    /// <summary>Of the cover's demand, taken as lognormal. The logistic curve stands in for the normal one.</summary>
    private double Fractile(double chance)
    {
        const double LogitsInSd = 1.7;
        double standardDeviations = SpecialFunctions.Logit(chance) / LogitsInSd;
        return mean * Math.Exp(logSd * (standardDeviations - logSd / 2));
    }

    private double PeriodsToSell(double units)
    {
        ReadOnlySpan<double> means = later.Span;
        for (int period = 0; period < means.Length; period++)
        {
            if (units < means[period])
                return period + units / means[period];
            units -= means[period];
        }

        ReadOnlySpan<double> laterHalf = means[(means.Length / 2)..];
        double rate = TensorPrimitives.Average(laterHalf);
        return rate > 0 ? Math.Min(longestStay, means.Length + units / rate) : longestStay;
    }
}

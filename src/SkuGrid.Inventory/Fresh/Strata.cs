using System.Collections.Concurrent;
using SkuGrid.Inventory.Demands;

namespace SkuGrid.Inventory.Fresh;

/// <summary>Stands for a distribution by equally likely values, in rising order.</summary>
internal static class Strata
{
    // Wider whole demand is taken as gamma, so that the work does not grow with the volume.
    private const double WidestTable = 600;

    // Gammas are tabulated for coefficients of variation in steps of a quarter octave, from 1/256 to 16.
    private const int StepsInOctave = 4;
    private const int LeastStep = -8 * StepsInOctave;
    private const int GreatestStep = 4 * StepsInOctave;

    private static readonly ConcurrentDictionary<(int Step, int Count), float[]> Gammas = [];

    public static void Fill(Demand demand, Span<float> values)
    {
        if (demand is WholeDemand { Width: <= WidestTable } whole)
            FillFromTable(whole.Distribution, values);
        else
            FillFromGamma(demand, values);
    }

    private static void FillFromTable(ProbabilityTable table, Span<float> values)
    {
        ReadOnlySpan<double> probabilities = table.Probabilities;
        double below = 0;
        int filled = 0;
        for (int index = 0; filled < values.Length; index++)
        {
            below += probabilities[index];
            int upTo = index == probabilities.Length - 1 ? values.Length : (int)(below * values.Length + 0.5);
            values[filled..upTo].Fill(table.First + index);
            filled = upTo;
        }
    }

    // The next wider gamma is drawn towards its mean, which gives the right spread and keeps it above zero.
    private static void FillFromGamma(Demand demand, Span<float> values)
    {
        double cv = Math.Sqrt(demand.Variance) / demand.Mean;
        int step = (int)Math.Clamp(Math.Ceiling(StepsInOctave * Math.Log2(cv)), LeastStep, GreatestStep);
        float[] wider = Gammas.GetOrAdd((step, values.Length), key => MeansOfStrata(CvAt(key.Step), key.Count));
        float kept = (float)Math.Min(1, cv / CvAt(step));
        float mean = (float)demand.Mean;
        for (int index = 0; index < values.Length; index++)
            values[index] = mean * (1 + kept * (wider[index] - 1));
    }

    private static double CvAt(int step) => Math.Pow(2, (double)step / StepsInOctave);

    /// <summary>Of the gamma with a mean of 1. Means, unlike quantiles, give the rare large demands their weight.</summary>
    private static float[] MeansOfStrata(double cv, int count)
    {
        Demand gamma = Demand.Gamma(mean: 1, cv);
        float[] means = new float[count];
        double above = 1;
        for (int stratum = 0; stratum < count; stratum++)
        {
            double chanceAbove = 1 - (stratum + 1.0) / count;
            double edge = stratum == count - 1 ? 0 : gamma.Fractile(chanceAbove);
            double aboveNext = stratum == count - 1 ? 0 : gamma.Beyond(edge).Mean + edge * chanceAbove;
            means[stratum] = (float)Math.Max(0, count * (above - aboveNext));
            above = aboveNext;
        }

        return means;
    }
}

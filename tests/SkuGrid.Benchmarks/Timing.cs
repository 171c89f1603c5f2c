using System.Diagnostics;

namespace SkuGrid.Benchmarks;

internal static class Timing
{
    private const double WarmUpSeconds = 0.5;

    /// <summary>The middle value, or the higher of the middle two.</summary>
    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }

    /// <summary>The median seconds of three runs, after the compiler has had half a second with the code.</summary>
    public static double WarmSeconds<T>(Func<T> work)
    {
        double spent = 0;
        while (spent < WarmUpSeconds)
            spent += Seconds(work);
        return Median([Seconds(work), Seconds(work), Seconds(work)]);
    }

    private static double Seconds<T>(Func<T> work)
    {
        long start = Stopwatch.GetTimestamp();
        GC.KeepAlive(work());
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}

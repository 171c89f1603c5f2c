using System.Diagnostics;

namespace SkuGrid.Benchmarks;

/// <summary>What a piece of work took. The memory is the peak of its whole process.</summary>
internal sealed record Measure(double Seconds, double ProcessorSeconds, double Gigabytes)
{
    public override string ToString() => $"{Seconds:F1} s, {ProcessorSeconds:F1} s of processor, {Gigabytes:F2} GB";
}

/// <summary>Measures this process from some moment on.</summary>
internal sealed record Meter(DateTime Start, TimeSpan ProcessorTimeAtStart)
{
    public static Meter FromProcessStart()
    {
        using Process self = Process.GetCurrentProcess();
        return new Meter(self.StartTime, TimeSpan.Zero);
    }

    public static Meter FromNow()
    {
        using Process self = Process.GetCurrentProcess();
        return new Meter(DateTime.Now, self.TotalProcessorTime);
    }

    public Measure Read()
    {
        using Process self = Process.GetCurrentProcess();
        TimeSpan elapsed = DateTime.Now - Start;
        TimeSpan processorTime = self.TotalProcessorTime - ProcessorTimeAtStart;
        return new Measure(elapsed.TotalSeconds, processorTime.TotalSeconds, self.PeakWorkingSet64 / 1e9);
    }
}

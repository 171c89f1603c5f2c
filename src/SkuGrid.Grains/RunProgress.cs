using SkuGrid.Contracts;
using SkuGrid.Planning.Time;

namespace SkuGrid.Grains;

/// <summary>Where a run's driver stands, between its commits too. It is kept only in memory.</summary>
internal sealed class RunProgress(TimeProvider time)
{
    public const string Learning = "learning";
    public const string Planning = "planning";

    private readonly Lock gate = new();
    private PhaseClock clock = new(time);
    private volatile RunPhase? phase;

    public RunPhase? Phase => phase;

    public void Report(string name, long done, long total)
    {
        lock (gate)
        {
            if (phase?.Name != name)
                clock = new(time);
            TimeSpan? left = clock.TimeLeft(done, total);
            phase = new(name, done, total, left is { } span ? (int)Math.Ceiling(span.TotalSeconds) : null);
        }
    }

    /// <summary>Counts one more step of the present phase.</summary>
    public void Step()
    {
        lock (gate)
        {
            if (phase is { } now)
                Report(now.Name, now.Done + 1, now.Total);
        }
    }
}

using SkuGrid.Contracts;
using SkuGrid.Planning.Time;

namespace SkuGrid.Grains;

/// <summary>Where a run's driver stands, and what holds it up. It is kept only in memory.</summary>
internal sealed class RunProgress(TimeProvider time)
{
    public const string Learning = "learning";
    public const string Planning = "planning";

    // Faults that end sooner than this are the ordinary restart of a node or of the database.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(6);

    private readonly Lock gate = new();
    private PhaseClock clock = new(time);
    private volatile RunPhase? phase;

    // The latest of the faults since anything last got done, and the time of the first.
    private (PartFault Latest, long Since)? trouble;

    public RunPhase? Phase => phase;

    /// <summary>Why it gets nowhere; null while it does, or may be about to.</summary>
    public string? Stalled()
    {
        lock (gate)
        {
            if (trouble is not (PartFault fault, long since))
                return null;

            return fault.IsPermanent || time.GetElapsedTime(since) >= Patience ? fault.Cause : null;
        }
    }

    /// <summary>Does nothing if the planning has only been interrupted.</summary>
    public void Begin(string name, long done, long total)
    {
        lock (gate)
        {
            if (name == Planning && phase?.Name == Planning)
                return;

            clock = new(time);
            phase = new(name, done, total, SecondsLeft: null);
            clock.TimeLeft(done, total);
        }
    }

    /// <summary>Counts more steps of the present phase.</summary>
    public void Step(long steps)
    {
        lock (gate)
        {
            if (phase is not { } before)
                return;

            long done = before.Done + steps;
            TimeSpan? left = clock.TimeLeft(done, before.Total);
            phase = before with
            {
                Done = done,
                SecondsLeft = left is { } span ? (int)Math.Ceiling(span.TotalSeconds) : null,
            };
            trouble = null;
        }
    }

    /// <summary>Takes the number of SKUs whose result the store holds.</summary>
    public void Planned(int done)
    {
        lock (gate)
        {
            if (phase is { Name: Planning } before && done != before.Done)
                Step(done - before.Done);
        }
    }

    /// <returns>Whether it is another fault than the last, and so worth telling.</returns>
    public bool Fail(PartFault fault)
    {
        lock (gate)
        {
            bool isNews = trouble?.Latest != fault;
            trouble = (fault, trouble?.Since ?? time.GetTimestamp());
            return isNews;
        }
    }
}

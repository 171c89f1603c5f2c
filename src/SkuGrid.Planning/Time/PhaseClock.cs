namespace SkuGrid.Planning.Time;

/// <summary>Tells how much of some work is done. It may be called from any thread.</summary>
internal delegate void ReportProgress(long done, long total);

/// <summary>Estimates the time left in one phase of some work, from its pace so far. It is not thread-safe.</summary>
internal sealed class PhaseClock(TimeProvider time)
{
    // A pace measured over less than this is mostly chance.
    private static readonly TimeSpan ShortestMeasured = TimeSpan.FromSeconds(1);

    private readonly long started = time.GetTimestamp();

    // Work starts slowly, while code is compiled and policies are tuned. So the pace is taken from the older of two
    // marks, which move up whenever the time spent has doubled.
    private Mark? older;
    private Mark newer;

    public TimeSpan Elapsed => time.GetElapsedTime(started);

    /// <summary>Notes how far the work has come. Returns null until that shows a pace.</summary>
    public TimeSpan? TimeLeft(long done, long total)
    {
        var now = new Mark(Elapsed, done);
        if (older is not { } from || done < newer.Done)
        {
            older = now;
            newer = now;
            return null;
        }

        if (now.At >= 2 * newer.At + ShortestMeasured && done > newer.Done)
        {
            from = newer;
            older = from;
            newer = now;
        }

        TimeSpan measured = now.At - from.At;
        if (measured < ShortestMeasured || done == from.Done)
            return null;
        return measured * Math.Max(0, total - done) / (done - from.Done);
    }

    private readonly record struct Mark(TimeSpan At, long Done);
}

using System.Diagnostics;
using System.Runtime.InteropServices;

namespace SkuGrid.Benchmarks;

/// <summary>Holds processes to a share of a core, by stopping each whenever it has had its time. It needs Linux.</summary>
internal sealed class Throttle : IDisposable
{
    private const int Continue = 18;
    private const int Stop = 19;

    // What a process may save up while it waits for something else. A control group's quota has such a period too.
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(10);

    private readonly Thread[] threads;
    private volatile bool isOver;

    public Throttle(ChildProcess[] processes, double share)
    {
        threads = [.. processes.Select(process => new Thread(() => Hold(process, share)))];
        foreach (Thread thread in threads)
            thread.Start();
    }

    public void Dispose()
    {
        isOver = true;
        foreach (Thread thread in threads)
            thread.Join();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Signal(int id, int signal);

    private void Hold(ChildProcess process, double share)
    {
        var clock = Stopwatch.StartNew();
        TimeSpan lastLook = TimeSpan.Zero;
        TimeSpan allowed = process.ProcessorTime;
        while (!isOver)
        {
            Thread.Sleep(PollInterval);
            TimeSpan now = clock.Elapsed;
            TimeSpan used = process.ProcessorTime;
            allowed += share * (now - lastLook);
            lastLook = now;
            if (allowed > used + share * Period)
                allowed = used + share * Period;

            Assert.Equal(0, Signal(process.Id, used > allowed ? Stop : Continue));
        }

        Assert.Equal(0, Signal(process.Id, Continue));
    }
}

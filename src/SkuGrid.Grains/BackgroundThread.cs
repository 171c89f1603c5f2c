using System.Runtime.InteropServices;

namespace SkuGrid.Grains;

/// <summary>
/// Runs work on a thread of low priority, which gives up its processor as soon as a query wants it.
/// </summary>
internal static class BackgroundThread
{
    // The arguments "which" and "who" of setpriority: PRIO_PROCESS, and the caller.
    private const int PrioProcess = 0;
    private const int Caller = 0;

    private const TaskCreationOptions OwnThread =
        TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously;

    /// <param name="work">What to run.</param>
    /// <param name="niceness">As on Linux: the higher, the lower the priority.</param>
    /// <param name="cancellation">Keeps the work from starting.</param>
    public static Task<T> RunAsync<T>(Func<T> work, int niceness, CancellationToken cancellation) =>
        StartThread(() => WaitForSlowThread(work, niceness), cancellation);

    // On Linux a new thread inherits its creator's priority, and completing a task may create a pool thread.
    // So the slow thread completes nothing that has a continuation; this one waits for it, and does.
    private static T WaitForSlowThread<T>(Func<T> work, int niceness)
    {
        Task<T> slow = StartThread(() => RunAtLowPriority(work, niceness), CancellationToken.None);
        return slow.GetAwaiter().GetResult();
    }

    private static T RunAtLowPriority<T>(Func<T> work, int niceness)
    {
        // .NET's own thread priority does nothing on Linux, where setpriority acts on the calling thread alone.
        if (OperatingSystem.IsLinux())
            _ = SetPriority(PrioProcess, Caller, niceness);
        else
            Thread.CurrentThread.Priority = ThreadPriority.BelowNormal;
        return work();
    }

    private static Task<T> StartThread<T>(Func<T> work, CancellationToken cancellation) =>
        Task.Factory.StartNew(work, cancellation, OwnThread, TaskScheduler.Default);

    [DllImport("libc", EntryPoint = "setpriority")]
    private static extern int SetPriority(int which, int who, int priority);
}

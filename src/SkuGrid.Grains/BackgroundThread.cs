using System.Runtime.InteropServices;

namespace SkuGrid.Grains;

/// <summary>Runs work on a thread of low priority, which gives up its processor as soon as a query wants it.</summary>
internal static class BackgroundThread
{
    public static Task<T> RunAsync<T>(Func<T> work, int niceness, CancellationToken cancellation) => Start(
        () =>
        {
            // On Linux a new thread inherits its creator's priority, and completing a task may create a pool thread.
            // So the slow thread completes nothing that has a continuation; this one waits for it, and does.
            Task<T> slow = Start(
                () =>
                {
                    Lower(niceness);
                    return work();
                },
                CancellationToken.None);
            return slow.GetAwaiter().GetResult();
        },
        cancellation);

    private static Task<T> Start<T>(Func<T> work, CancellationToken cancellation) =>
        Task.Factory.StartNew(work, cancellation, TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously, TaskScheduler.Default);

    // .NET's own thread priority does nothing on Linux, where setpriority acts on the calling thread alone.
    private static void Lower(int niceness)
    {
        if (OperatingSystem.IsLinux())
            _ = SetPriority(0, 0, niceness);
        else
            Thread.CurrentThread.Priority = ThreadPriority.BelowNormal;
    }

    [DllImport("libc", EntryPoint = "setpriority")]
    private static extern int SetPriority(int which, int who, int priority);
}

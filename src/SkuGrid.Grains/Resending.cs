namespace SkuGrid.Grains;

/// <summary>
/// When a connection between two living nodes breaks, Orleans loses the messages that were on it, and tells nobody until
/// they time out. A call that may rightly take minutes cannot wait for that.
/// </summary>
internal static class Resending
{
    // It doubles each time, so that a call which is only slow is not repeated often.
    private static readonly TimeSpan FirstPatience = TimeSpan.FromSeconds(8);

    /// <summary>Makes a call that is safe to repeat, and again while it has no answer. The first to end counts.</summary>
    public static async Task<T> UntilAnsweredAsync<T>(Func<Task<T>> call, TimeProvider time)
    {
        Task<T> firstToEnd = call();
        for (TimeSpan patience = FirstPatience; ; patience *= 2)
        {
            try
            {
                return await firstToEnd.WaitAsync(patience, time);
            }
            catch (TimeoutException) when (!firstToEnd.IsFaulted)
            {
                firstToEnd = EitherAsync(firstToEnd, call());
            }
        }
    }

    private static async Task<T> EitherAsync<T>(Task<T> earlier, Task<T> later)
    {
        earlier.Ignore();
        later.Ignore();
        Task<T> ended = await Task.WhenAny(earlier, later);
        return await ended;
    }
}

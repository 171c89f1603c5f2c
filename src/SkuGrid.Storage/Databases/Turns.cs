namespace SkuGrid.Storage;

internal static class Turns
{
    /// <summary>Waits for one of the semaphore's places, and holds it while the work runs.</summary>
    public static async Task<T> InTurnAsync<T>(
        this SemaphoreSlim turns,
        Func<Task<T>> work,
        CancellationToken cancellation = default
    )
    {
        await turns.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            return await work().ConfigureAwait(false);
        }
        finally
        {
            turns.Release();
        }
    }
}

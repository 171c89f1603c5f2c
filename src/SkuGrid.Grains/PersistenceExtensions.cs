using SkuGrid.Storage;

namespace SkuGrid.Grains;

internal static class PersistenceExtensions
{
    /// <summary>
    /// After a failed write nobody knows what the store holds, so the next call must start by reading it.
    /// </summary>
    public static async Task WriteOrDeactivateAsync(this IGrainBase grain, IPersistentState<Payload> stored)
    {
        try
        {
            await stored.WriteStateAsync();
        }
        catch
        {
            grain.DeactivateOnIdle();
            throw;
        }
    }
}

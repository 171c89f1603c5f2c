namespace SkuGrid.Contracts;

/// <summary>Finds SkuGrid's grains.</summary>
public static class GrainFactoryExtensions
{
    /// <summary>
    /// The grain of an item at a location. Codes are compared exactly: 0017 is not 17, and abc is not ABC.
    /// </summary>
    public static ISkuGrain GetSku(this IGrainFactory grains, string sku, string location = "")
    {
        // Orleans's storage reads a key such as 0123 as a number, hence the prefix.
        // The length keeps the two codes apart.
        string key = FormattableString.Invariant($"sku:{sku.Length}:{sku}:{location}:");
        return grains.GetGrain<ISkuGrain>(key);
    }

    /// <summary>The grain of the tick for the period that begins on this date.</summary>
    public static IRunGrain GetRun(this IGrainFactory grains, DateOnly date)
    {
        string key = FormattableString.Invariant($"run:{date:yyyy-MM-dd}");
        return grains.GetGrain<IRunGrain>(key);
    }
}

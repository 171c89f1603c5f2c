using Orleans.Concurrency;

namespace SkuGrid.Contracts;

/// <summary>One item at one location. Get it with <see cref="GrainFactoryExtensions.GetSku"/>.</summary>
[Alias("sku")]
public interface ISkuGrain : IGrainWithStringKey
{
    /// <summary>The SKU as its latest tick left it; null if it has never been ticked.</summary>
    [Alias("status")]
    [AlwaysInterleave]
    Task<SkuStatus?> GetStatus();
}

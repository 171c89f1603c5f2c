using Orleans.Concurrency;
using SkuGrid.Contracts;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Ticks;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

internal static class SkuGrainExtensions
{
    // Too many calls at once would time out.
    private const int CallsAtOnce = 128;

    // Finding a grain by its interface reads attributes each time, which adds up over a fleet.
    private static readonly GrainType SkuType = GrainType.Create(SkuGrain.TypeName);
    private static readonly GrainInterfaceType TicksType = GrainInterfaceType.Create(SkuGrain.TicksName);

    public static ISkuTicks Inside(this IGrainFactory grains, SkuId id) =>
        (ISkuTicks)grains.GetGrain(GrainId.Create(SkuType, SkuRows.GrainKeyOf(id)), TicksType);

    /// <summary>What a SKU's grain holds; null before its first tick.</summary>
    public static async Task<SkuState?> StateOfAsync(this IGrainFactory grains, SkuId id)
    {
        Immutable<byte[]?> packed = await grains.Inside(id).GetPackedState();
        return packed.Value is null ? null : StoredPack.UnpackState(packed.Value);
    }

    public static async Task AmendAsync(this IGrainFactory grains, IEnumerable<SkuRow> skus)
    {
        foreach (SkuRow[] batch in skus.Chunk(CallsAtOnce))
            await Task.WhenAll(batch.Select(sku => grains.Inside(sku.Item.Id).Amend(sku.Id)));
    }

    /// <summary>The state as clients of the cluster see it.</summary>
    public static SkuStatus ToStatus(this SkuState state)
    {
        Order order = state.Order;
        IEnumerable<Shipment> inTransit = state
            .Pipeline.Open.Where(open => open.Quantity > 0)
            .Select(open => new Shipment(state.Calendar.Start(open.Due), open.Quantity));
        return new(
            order.Sku,
            order.Location,
            order.Date,
            order.OnHand,
            order.Quantity,
            order.Forecast,
            order.StockoutChance,
            // An array, since Orleans cannot serialize the list type that the compiler would make.
            inTransit.ToArray(),
            order.Due,
            order.Policy,
            order.Target,
            order.LeadTimeDemand,
            order.ProjectedStock,
            order.ForecastSd,
            Explanation.Of(order)
        )
        {
            Overdue = state.Pipeline.Overdue(state.Period),
            Proposed = order.Proposed,
            OverriddenAt = order.OverriddenAt,
        };
    }
}

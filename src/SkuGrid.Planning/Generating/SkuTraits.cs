using MathNet.Numerics.Distributions;
using SkuGrid.Inventory;
using SkuGrid.Planning.Items;
using static System.FormattableString;

namespace SkuGrid.Planning.Generating;

/// <summary>What is drawn once for a made-up SKU, and then stays as it is.</summary>
/// <param name="Item">Its settings.</param>
/// <param name="Group">Its product's group.</param>
/// <param name="Volume">Its units a day, before weekdays, seasons and drift.</param>
/// <param name="Dispersion">The variance of its demand over the mean; above 1.</param>
/// <param name="LaunchShare">The share of a history that passes before it is launched.</param>
internal sealed record SkuTraits(Item Item, ProductGroup Group, double Volume, double Dispersion, double LaunchShare)
{
    // A fleet has about this many times as many products as shops.
    private const double ProductsToShops = 20;
    private const int MaxShops = 200;

    private const double LateLaunchChance = 0.06;

    /// <summary>The number of its product, which every shop stocks.</summary>
    public int Product { get; private init; }

    /// <summary>Its price outside promotions.</summary>
    public double Price { get; private init; }

    /// <summary>Draws the traits. The order of the draws decides which fleet a seed gives.</summary>
    /// <param name="seed">Chooses the fleet.</param>
    /// <param name="index">The SKU's number, from 0.</param>
    /// <param name="count">The size of the fleet, which sets the number of shops.</param>
    /// <param name="prefix">What item codes begin with.</param>
    /// <param name="ofSku">The SKU's own stream, which its demand goes on to use.</param>
    public static SkuTraits Draw(int seed, int index, int count, string prefix, Random ofSku)
    {
        int shops = Math.Clamp((int)Math.Sqrt(count / ProductsToShops), 1, MaxShops);
        int product = index / shops;
        int shop = index % shops;
        var id = new SkuId(Invariant($"{prefix}{product + 1:00000}"), Invariant($"S{shop + 1:000}"));
        ProductGroup group = ProductGroup.All[product % ProductGroup.All.Count];

        Random ofProduct = RandomStreams.OfProduct(seed, product);
        double volume = DrawVolume(group, ofProduct, RandomStreams.OfShop(seed, shop), ofSku);
        double dispersion = 1.1 + 0.04 * volume + Exponential.Sample(ofProduct, rate: 2);
        double price = Math.Exp(Normal.Sample(ofProduct, mean: 1.2, stddev: 0.7));
        Item item = DrawItem(id, group, price, ofProduct);
        bool launchesLate = ofProduct.NextDouble() < LateLaunchChance;
        double launchShare = launchesLate ? ofProduct.NextDouble() : 0;
        return new SkuTraits(item, group, volume, dispersion, launchShare)
        {
            Product = product,
            Price = Math.Round(price, 2),
        };
    }

    private static double DrawVolume(ProductGroup group, Random ofProduct, Random ofShop, Random ofSku)
    {
        double productEffect = Normal.Sample(ofProduct, mean: 0, stddev: 1);
        double shopEffect = Normal.Sample(ofShop, mean: 0, stddev: 0.3);
        double ownEffect = Normal.Sample(ofSku, mean: 0, stddev: 0.3);
        return group.Volume * Math.Exp(productEffect + shopEffect + ownEffect);
    }

    private static Item DrawItem(SkuId id, ProductGroup group, double price, Random ofProduct)
    {
        double margin = 0.2 + 0.25 * ofProduct.NextDouble();
        return new Item
        {
            Id = id,
            Group = group.Path,
            Supplier = group.Supplier,
            LeadTime = group.LeadTime,
            HoldingCost = Math.Round(price * group.HoldingRate, 4),
            GoalKind = GoalKind.LostSaleCost,
            GoalValue = Math.Round(price * margin, 2),
        };
    }
}

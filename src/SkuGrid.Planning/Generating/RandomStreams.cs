using MathNet.Numerics.Random;

namespace SkuGrid.Planning.Generating;

/// <summary>
/// The random numbers of a made-up fleet. Each product, shop and SKU has a stream of its own, so a SKU can be made
/// without making the others.
/// </summary>
internal static class RandomStreams
{
    public static Xoshiro256StarStar OfProduct(int seed, int product) => Stream(seed, purpose: 1, product);

    public static Xoshiro256StarStar OfSku(int seed, int index) => Stream(seed, purpose: 2, index);

    public static Xoshiro256StarStar OfShop(int seed, int shop) => Stream(seed, purpose: 3, shop);

    // There are only four purposes, so these two share one, on its even and its odd indexes.
    public static Xoshiro256StarStar OfTerms(int seed, int product) => Stream(seed, purpose: 0, 2 * product);

    public static Xoshiro256StarStar OfSupplier(int seed, int supplier) => Stream(seed, purpose: 0, 2 * supplier + 1);

    // Products count from 0 upwards, which leaves the negative indexes free.
    public static Xoshiro256StarStar OfCampaigns(int seed, int product) => Stream(seed, purpose: 1, ~product);

    private static Xoshiro256StarStar Stream(int seed, int purpose, int index)
    {
        int mixed = unchecked((seed * 4 + purpose) * 1_000_000_007 + index);
        return new Xoshiro256StarStar(mixed, threadSafe: false);
    }
}

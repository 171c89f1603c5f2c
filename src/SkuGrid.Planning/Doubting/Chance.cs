namespace SkuGrid.Planning.Doubting;

internal static class Chance
{
    /// <summary>
    /// That of so many periods in a row without a sale, by Laplace's rule of succession, which allows for how little
    /// a short past shows.
    /// </summary>
    /// <param name="silent">The periods without a sale.</param>
    /// <param name="selling">The earlier periods that had one.</param>
    /// <param name="observed">All earlier periods.</param>
    public static double OfSilence(int silent, int selling, int observed)
    {
        double chance = 1;
        for (int period = 0; period < silent; period++)
            chance *= (observed - selling + period + 1.0) / (observed + period + 2);
        return chance;
    }
}

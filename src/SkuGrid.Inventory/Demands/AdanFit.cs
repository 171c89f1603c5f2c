namespace SkuGrid.Inventory.Demands;

/// <summary>Whole demand with two given moments, after Adan, van Eenige and Resing (1995).</summary>
internal static class AdanFit
{
    private const double Negligible = 1e-9;

    /// <summary>
    /// A mixture of two negative binomials of whole order or, beyond a geometric's variance, of two geometrics. Up to a
    /// Poisson's variance it is the usual fit.
    /// </summary>
    public static Demand Of(double mean, double variance)
    {
        const double WidestTable = 100_000;
        Demand usual = Demand.Whole(mean, Math.Sqrt(variance));
        double excess = (variance / mean - 1) / mean;
        if (mean < Negligible || excess < Negligible || usual is WholeDemand { Width: > WidestTable })
            return usual;
        return excess < 1 ? OfNegativeBinomials(mean, excess) : OfGeometrics(mean, excess);
    }

    private static TableDemand OfNegativeBinomials(double mean, double excess)
    {
        double order = Math.Floor(1 / excess);
        double root = Math.Sqrt(Math.Max(0, (1 + order) * (1 - excess * order)));
        double weight = Math.Clamp(((1 + order) * excess - root) / (1 + excess), 0, 1);
        double meanOfEach = mean / (order + 1 - weight);
        CountDemand OfOrder(double of) => new(of * meanOfEach, of * meanOfEach * (1 + meanOfEach));
        return Mixture(weight, OfOrder(order), OfOrder(order + 1));
    }

    private static TableDemand OfGeometrics(double mean, double excess)
    {
        double root = Math.Sqrt(excess * excess - 1);
        CountDemand Geometric(double share) => new(mean * share / 2, mean * share / 2 * (1 + mean * share / 2));
        return Mixture(1 / (1 + excess + root), Geometric(1 + excess + root), Geometric(1 + excess - root));
    }

    private static TableDemand Mixture(double weight, CountDemand first, CountDemand second)
    {
        (ProbabilityTable Table, double Weight)[] parts =
        [
            (first.Distribution, weight),
            (second.Distribution, 1 - weight),
        ];
        long least = parts.Min(part => part.Table.First);
        double[] chances = new double[parts.Max(part => part.Table.First + part.Table.Probabilities.Length) - least];
        foreach ((ProbabilityTable table, double share) in parts)
        {
            for (int index = 0; index < table.Probabilities.Length; index++)
                chances[table.First - least + index] += share * table.Probabilities[index];
        }

        return TableDemand.Of(chances, least);
    }
}

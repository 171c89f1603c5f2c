using SkuGrid.Inventory.Demands;

namespace SkuGrid.Benchmarks;

/// <summary>
/// The baseline: van Jaarsveld and Arts's recursion (EC.14 to EC.16) in plain scalar code. To be fair it allocates
/// nothing, skips the empty part of demand's table, and drops the counts that the remaining demand cannot exhaust.
/// Quantities are counted in exponential phases, of which a given supply serves a Poisson number.
/// </summary>
internal sealed class PlainPhases
{
    private const int MaxCounts = 128;

    private readonly DemandSize[] sizes;
    private readonly double rate;
    private readonly double meanDemand;
    private readonly int mostPhases;

    // The chances of each count of phases: in an arrival, on the shelf after it, and left after the period's demand.
    private readonly double[] arriving = new double[MaxCounts];
    private readonly double[] available = new double[MaxCounts];
    private readonly double[] left = new double[MaxCounts];

    // The chance that a period's demand exceeds what is left by more than each count.
    private readonly double[] exceeds = new double[MaxCounts];

    private PlainPhases(MixedErlangDemand demand, DemandSize[] sizes)
    {
        this.sizes = sizes;
        rate = demand.Rate;
        meanDemand = demand.Mean;
        mostPhases = (int)demand.MostPhases;
    }

    public static PlainPhases Of(MixedErlangDemand demand)
    {
        int fewestPhases = (int)demand.Phases.First;
        double[] chances = demand.Phases.Probabilities.ToArray();
        IEnumerable<DemandSize> sizes = chances.Select((chance, i) => new DemandSize(fewestPhases + i, chance));
        return new PlainPhases(demand, [.. sizes.Where(size => size.Chance > 0)]);
    }

    /// <summary>The stock that is expected to be left when the next order arrives.</summary>
    public double ExpectedStockLeft(double[] supply) => Project(supply, periodsMore: 0);

    /// <summary>The least order that serves its arrival period with the target probability, by bisection.</summary>
    public double OrderForNonStockout(double[] supply, double target)
    {
        Project(supply, periodsMore: 1);
        TabulateExcess();

        double low = 0;
        double high = 20 * meanDemand;
        while (high - low > 0.001 * meanDemand)
        {
            double order = (low + high) / 2;
            if (StockoutChance(order) > 1 - target)
                low = order;
            else
                high = order;
        }

        return high;
    }

    /// <summary>
    /// Returns the expected stock at the end of the supply's last period, and leaves in <see cref="left"/> the chances
    /// of as many counts as the demand of <paramref name="periodsMore"/> periods could exhaust.
    /// </summary>
    private double Project(double[] supply, int periodsMore)
    {
        double expectedStock = 0;
        for (int t = 0; t < supply.Length; t++)
        {
            int counts = (supply.Length + periodsMore - t) * mostPhases;
            if (t == 0)
            {
                TabulatePoisson(available, rate * supply[t], counts);
            }
            else
            {
                TabulatePoisson(arriving, rate * supply[t], counts);
                AddArrival(counts);
            }

            double phasesLost = ServeDemand(counts);
            expectedStock = expectedStock + supply[t] - meanDemand + phasesLost / rate;
        }

        return expectedStock;
    }

    private static void TabulatePoisson(double[] chances, double mean, int counts)
    {
        double chance = Math.Exp(-mean);
        for (int n = 0; n < counts; n++)
        {
            chances[n] = chance;
            chance *= mean / (n + 1);
        }
    }

    private void AddArrival(int counts)
    {
        for (int n = 0; n < counts; n++)
        {
            double chance = 0;
            for (int j = 0; j <= n; j++)
                chance += left[j] * arriving[n - j];
            available[n] = chance;
        }
    }

    /// <summary>Takes one period's demand from what is available, and returns the phases expected to be lost.</summary>
    private double ServeDemand(int counts)
    {
        double emptyChance = 0;
        double phasesLost = 0;
        Array.Clear(left, 0, counts);
        foreach ((int phases, double chance) in sizes)
        {
            for (int n = 0; n <= phases && n < counts; n++)
            {
                emptyChance += chance * available[n];
                phasesLost += chance * available[n] * (phases - n);
            }

            for (int n = 1; n < counts - mostPhases; n++)
                left[n] += chance * available[n + phases];
        }

        left[0] = emptyChance;
        return phasesLost;
    }

    private void TabulateExcess()
    {
        for (int n = 0; n < mostPhases; n++)
        {
            exceeds[n] = 0;
            foreach ((int phases, double chance) in sizes)
            {
                for (int i = 0; i < phases - n; i++)
                    exceeds[n] += chance * left[i];
            }
        }
    }

    private double StockoutChance(double order)
    {
        double chanceOfCount = Math.Exp(-rate * order);
        double stockout = 0;
        for (int n = 0; n < mostPhases; n++)
        {
            stockout += chanceOfCount * exceeds[n];
            chanceOfCount *= rate * order / (n + 1);
        }

        return stockout;
    }

    /// <summary>A count of phases that one period's demand can have.</summary>
    private readonly record struct DemandSize(int Phases, double Chance);
}

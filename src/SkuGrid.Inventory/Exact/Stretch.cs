using SkuGrid.Inventory.Demands;

namespace SkuGrid.Inventory.Exact;

/// <summary>Sums over some periods: stock left at their ends, units lost, and periods without a shortage.</summary>
internal readonly record struct StretchTotals(double Held, double Lost, double Served)
{
    public StretchTotals Plus(StretchTotals other, double weight) =>
        new(Held + weight * other.Held, Lost + weight * other.Lost, Served + weight * other.Served);
}

/// <summary>Periods without a delivery, under whole-number demand.</summary>
internal sealed class Stretch(Demand demand, int periods)
{
    // The demand of the first 0, 1, 2, … periods.
    private readonly Lazy<Demand[]> sums = new(() => [.. Enumerable.Range(0, periods + 1).Select(demand.Sum)]);

    public int Periods => periods;

    /// <summary>The most demand worth reckoning with.</summary>
    public int Reach => (int)Table.First + Table.Probabilities.Length - 1;

    private Demand Total => sums.Value[^1];

    private ProbabilityTable Table => ((WholeDemand)Total).Distribution;

    /// <summary>The chance that exactly so many units are demanded.</summary>
    public double Chance(int units) =>
        units >= Table.First && units <= Reach ? Table.Probabilities[units - (int)Table.First] : 0;

    /// <summary>The chance that at least so many units are demanded.</summary>
    public double AtLeast(int units) => Total.Beyond(units - 1).Probability;

    /// <summary>The chance that so many units of a stock are sold.</summary>
    public double ChanceOfSelling(int units, int stock) => units == stock ? AtLeast(units) : Chance(units);

    /// <summary>What is expected of the stretch if it begins with this stock.</summary>
    public StretchTotals From(int stock)
    {
        Demand[] through = sums.Value;
        double noDemand = 1 - demand.Beyond(0).Probability;
        double held = 0;
        double served = 0;
        for (int period = 1; period <= periods; period++)
        {
            held += through[period].Left(stock);

            // A shelf that ran out earlier still serves a period without demand.
            double lasts = 1 - through[period].Beyond(stock).Probability;
            double ranOutEarlier = through[period - 1].Beyond(stock).Probability;
            served += lasts + noDemand * ranOutEarlier;
        }

        return new(held, Total.Beyond(stock).Mean, served);
    }
}

namespace SkuGrid.Inventory;

/// <summary>Sums over some periods: stock left at their ends, units lost, and periods without a shortage.</summary>
internal readonly record struct Outcome(double Held, double Lost, double Served)
{
    public Outcome Plus(Outcome other, double weight = 1) => new(Held + weight * other.Held, Lost + weight * other.Lost, Served + weight * other.Served);
}

/// <summary>
/// The time from one review to the next, cut at its one delivery (Bijvank and Vis, 2.3). A state is the stock on hand and
/// the <see cref="Slots"/> − 1 orders on their way, oldest first; the next stock is ((x₀ − D)⁺ + x₁ − D′)⁺.
/// </summary>
internal sealed class ReviewCycle
{
    private readonly int leadTime, review;

    public ReviewCycle(LostSalesSystem system)
    {
        if (!system.Demand.IsWhole)
            throw new ArgumentException("An exact method needs demand in whole units.", nameof(system));
        (leadTime, review) = (system.LeadTime, system.ReviewPeriod);
        Slots = Math.Max(1, (leadTime + review - 1) / review);
        (Before, After) = (new(system.Demand, leadTime - (Slots - 1) * review), new(system.Demand, Slots * review - leadTime));
    }

    public int Slots { get; }

    public Stretch Before { get; }

    public Stretch After { get; }

    /// <summary>The periods from a review until the order in a slot arrives.</summary>
    public int Arrival(int slot) => slot == 0 ? 0 : leadTime - (Slots - slot) * review;

    /// <summary>Periods without a delivery.</summary>
    internal sealed class Stretch(Demand demand, int periods)
    {
        private readonly Lazy<Demand[]> sums = new(() => [.. Enumerable.Range(0, periods + 1).Select(demand.Sum)]);

        public int Periods => periods;

        private ProbabilityTable Total => ((WholeDemand)sums.Value[^1]).Distribution;

        /// <summary>The most demand worth reckoning with.</summary>
        public int Reach => (int)Total.First + Total.Probabilities.Length - 1;

        public double Chance(int units) => units >= Total.First && units <= Reach ? Total.Probabilities[units - (int)Total.First] : 0;

        public double AtLeast(int units) => sums.Value[^1].Beyond(units - 1).Probability;

        public Outcome From(int stock)
        {
            double held = 0, served = 0, idle = 1 - demand.Beyond(0).Probability;
            for (int k = 1; k <= periods; k++)
            {
                // A shelf that ran out earlier still serves a period without demand.
                held += sums.Value[k].Left(stock);
                served += 1 - sums.Value[k].Beyond(stock).Probability + idle * sums.Value[k - 1].Beyond(stock).Probability;
            }

            return new(held, sums.Value[^1].Beyond(stock).Mean, served);
        }
    }
}

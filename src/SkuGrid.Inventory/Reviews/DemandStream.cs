using MathNet.Numerics.Random;

namespace SkuGrid.Inventory.Reviews;

/// <summary>Review periods in which nobody comes, and then one with demand.</summary>
/// <param name="Quiet">The review periods without demand.</param>
/// <param name="BeforeDelivery">The demand of the next one, until its delivery.</param>
/// <param name="AfterDelivery">And from then on.</param>
internal readonly record struct Spell(int Quiet, double BeforeDelivery, double AfterDelivery);

/// <summary>Random demand that is drawn once, as far as any run gets, and is the same for all runs.</summary>
internal sealed class DemandStream(ReviewHorizon horizon, int seed)
{
    private readonly Xoshiro256StarStar random = new(seed, threadSafe: false);
    private readonly List<Spell> spells = [];

    public Spell this[int index]
    {
        get
        {
            while (spells.Count <= index)
                spells.Add(DrawSpell());
            return spells[index];
        }
    }

    private Spell DrawSpell()
    {
        for (int quiet = 0; ; quiet++)
        {
            double before = Draw(horizon.BeforeDelivery);
            double after = Draw(horizon.AfterDelivery);
            if (before + after > 0)
                return new(quiet, before, after);
        }
    }

    private double Draw(Demand demand) => demand.Mean == 0 ? 0 : demand.Sample(random);
}

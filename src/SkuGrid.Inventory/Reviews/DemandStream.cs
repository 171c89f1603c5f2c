using System.Runtime.CompilerServices;
using MathNet.Numerics.Random;
using SkuGrid.Inventory.Demands;

namespace SkuGrid.Inventory.Reviews;

/// <summary>Review periods in which nobody comes, and then one with demand.</summary>
/// <param name="Quiet">The review periods without demand.</param>
/// <param name="BeforeDelivery">The demand of the next one, until its delivery.</param>
/// <param name="AfterDelivery">And from then on.</param>
internal readonly record struct Spell(int Quiet, double BeforeDelivery, double AfterDelivery);

/// <summary>Random demand that is drawn once, as far as any run gets, and is the same for all runs.</summary>
internal sealed class DemandStream(ReviewHorizon horizon, int seed)
{
    private const int SpellsInPage = 128;

    private readonly Xoshiro256StarStar random = new(seed, threadSafe: false);
    private readonly List<Spell[]> pages = [];
    private readonly double chanceBefore = horizon.BeforeDelivery.Beyond(0).Probability;
    private readonly double chanceAfter = horizon.AfterDelivery.Beyond(0).Probability;

    public Spell this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            (int page, int place) = Math.DivRem(index, SpellsInPage);
            while (pages.Count <= page)
                pages.Add(DrawPage());
            return pages[page][place];
        }
    }

    private double ChanceOfSale => chanceBefore + (1 - chanceBefore) * chanceAfter;

    private Spell[] DrawPage()
    {
        var page = new Spell[SpellsInPage];
        for (int place = 0; place < page.Length; place++)
            page[place] = DrawSpell();
        return page;
    }

    private Spell DrawSpell()
    {
        const double Seldom = 0.5;
        if (ChanceOfSale < Seldom && horizon is { BeforeDelivery: WholeDemand early, AfterDelivery: WholeDemand late })
            return DrawSpellAtOnce(early, late);

        for (int quiet = 0; ; quiet++)
        {
            double before = Draw(horizon.BeforeDelivery);
            double after = Draw(horizon.AfterDelivery);
            if (before + after > 0)
                return new(quiet, before, after);
        }
    }

    // The wait for a sale is geometric, so a slow mover's many quiet periods need not be drawn one by one.
    private Spell DrawSpellAtOnce(WholeDemand before, WholeDemand after)
    {
        int quiet = (int)(Math.Log(Uniform()) / Math.Log(1 - ChanceOfSale));
        bool sellsBeforeDelivery = Uniform() * ChanceOfSale <= chanceBefore;
        return sellsBeforeDelivery
            ? new(quiet, before.Distribution.InverseSurvival(Uniform() * chanceBefore), Draw(after))
            : new(quiet, BeforeDelivery: 0, after.Distribution.InverseSurvival(Uniform() * chanceAfter));
    }

    /// <summary>Above 0, and up to 1.</summary>
    private double Uniform() => 1 - random.NextDouble();

    private double Draw(Demand demand) => demand.Mean == 0 ? 0 : demand.Sample(random);
}

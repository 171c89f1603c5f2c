namespace SkuGrid.Planning.Learning;

/// <summary>Tells the zeros before a launch from the zeros of a slow mover, by what follows the first sale.</summary>
/// <param name="Idle">The periods before the first sale.</param>
/// <param name="Periods">The periods from the first sale on.</param>
/// <param name="Selling">Those of them with a sale.</param>
/// <param name="Demand">Their demand.</param>
/// <param name="Exposure">The sum of their season factors.</param>
internal sealed record Launch(int Idle = 0, int Periods = 0, int Selling = 0, double Demand = 0, double Exposure = 0)
{
    // A slow mover's sales bunch up like this less than once in two hundred times.
    private const double Chance = 0.005;

    // No slow mover sells this many units out of nothing.
    private const double LargeFirstSale = 12;

    public Launch After(double demand, double season)
    {
        if (Periods == 0 && demand == 0)
            return this with { Idle = Idle + 1 };
        int selling = demand > 0 ? Selling + 1 : Selling;
        return new(Idle, Periods + 1, selling, Demand + demand, Exposure + season);
    }

    /// <summary>The very first period sets the level, and after a launch it starts from the sales since.</summary>
    public bool StartsLevel() => Periods + Idle <= 1 || IsEvident();

    /// <summary>
    /// Whether the first sale was large, or later ones came too thick for the idle periods to be chance.
    /// </summary>
    public bool IsEvident()
    {
        if (Periods == 0)
            return false;
        if (Periods == 1 && Demand >= LargeFirstSale)
            return true;

        double shareSinceFirstSale = (double)Periods / (Periods + Idle);
        double chanceThatAllFellThere = Math.Pow(shareSinceFirstSale, Selling - 1);
        return chanceThatAllFellThere < Chance;
    }

    /// <summary>Once as many periods have passed as were idle, those hardly matter any more.</summary>
    public bool IsMoot() => Periods > Idle;
}

namespace SkuGrid.Planning;

/// <summary>Tells the zeros before a launch from the zeros of a slow mover, by what follows the first sale.</summary>
/// <param name="Idle">The periods before the first sale.</param>
/// <param name="Periods">The periods from the first sale on.</param>
/// <param name="Selling">Those of them with a sale.</param>
/// <param name="Demand">Their demand.</param>
/// <param name="Exposure">The sum of their season factors.</param>
internal sealed record Launch(int Idle = 0, int Periods = 0, int Selling = 0, double Demand = 0, double Exposure = 0)
{
    private const double Chance = 0.005, Large = 12;

    public Launch After(double demand, double season) => Periods == 0 && demand == 0
        ? this with { Idle = Idle + 1 }
        : new(Idle, Periods + 1, Selling + (demand > 0 ? 1 : 0), Demand + demand, Exposure + season);

    /// <summary>Whether the first sale was large, or later ones came too thick for the idle periods to be chance.</summary>
    public bool IsEvident() => Periods > 0 && ((Periods == 1 && Demand >= Large) || Math.Pow((double)Periods / (Periods + Idle), Selling - 1) < Chance);

    /// <summary>Once as many periods have passed as were idle, those hardly matter any more.</summary>
    public bool IsMoot() => Periods > Idle;
}

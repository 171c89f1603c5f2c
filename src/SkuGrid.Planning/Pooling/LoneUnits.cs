using SkuGrid.Planning.Sales;

namespace SkuGrid.Planning.Pooling;

/// <summary>
/// A shelf of one unit shows that a customer came, and nothing of how much was wanted. The fit's own guess at that
/// would only confirm the spread that it assumes. So such periods are given the errors of the sales that did show a
/// size.
/// </summary>
internal sealed class LoneUnits
{
    // The fit's guess counts as this many sales of a known size.
    private const double PriorSales = 5;

    private readonly Curve shown = new();
    private readonly Curve guessed = new();

    /// <param name="seen">A period's sales.</param>
    /// <param name="mean">Its forecast.</param>
    /// <param name="squaredError">As the spreads count it.</param>
    /// <param name="weight">How much the period counts.</param>
    /// <param name="scale">What the spreads divide it by.</param>
    public void Add(Observation seen, double mean, double squaredError, double weight, double scale)
    {
        if (seen is { Sold: 1, InStock: false })
            guessed.Add(mean, weight * squaredError / scale, weight / scale);
        else if (seen.Sold > 0)
            shown.Add(mean, weight * squaredError, weight);
    }

    public void Add(LoneUnits other)
    {
        shown.Add(other.shown);
        guessed.Add(other.guessed);
    }

    /// <summary>What the sum of the spreads lacks at a knot.</summary>
    public double Shortfall(int knot)
    {
        (double guessedSum, double guessedWeight) = guessed.At(knot);
        if (guessedWeight == 0)
            return 0;

        (double shownSum, double shownWeight) = shown.At(knot);
        double squaredError = (shownSum + PriorSales * guessedSum / guessedWeight) / (shownWeight + PriorSales);
        return guessedWeight * squaredError - guessedSum;
    }
}

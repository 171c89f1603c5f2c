using SkuGrid.Inventory.Numerics;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Learning;

/// <summary>What the fit knows of the stock-outs that hide demand from it.</summary>
/// <param name="BooksEvidence">The log-likelihood ratio in favour of uncounted books being the limit on sales.</param>
/// <param name="EmptyPeriods">For how many periods in a row there has been nothing to sell.</param>
internal readonly record struct Censoring(double BooksEvidence, int EmptyPeriods)
{
    // The books are believed once chance has become e^3, or twenty, times less likely than a limit.
    private const double Convincing = 3;

    private const double LeastChance = 1e-9;

    private const double DaysInLongestMonth = 31;

    // What is hoped for is this multiple of the kin's level, but of the item's own at most.
    private const double Optimism = 1.5;

    // An item of which little was seen may hope for this many units over the periods that were.
    private const double UnitsOfDoubt = 2;

    public bool BelievesBooks => BooksEvidence >= Convincing;

    public bool HadNothingToSell => EmptyPeriods > 0;

    /// <summary>
    /// An item that is not stocked cannot prove its forecast wrong, so a run of bad luck would delist it for good.
    /// Its level rises towards its kin's, the further the less was seen of the item itself.
    /// </summary>
    /// <param name="longRun">The item's own level, in the fit's units.</param>
    /// <param name="kinLevel">That of similar items, in the retailer's units.</param>
    /// <param name="unit">The fit's unit.</param>
    /// <param name="periodsSeen">The periods that the fit has learned from.</param>
    public static double HopedForLevel(double longRun, double kinLevel, double unit, int periodsSeen)
    {
        double most = Math.Max(Optimism * longRun, UnitsOfDoubt / periodsSeen);
        return Math.Clamp(Optimism * kinLevel / unit, longRun, most);
    }

    public bool HasLongBeenEmpty(PeriodCalendar calendar) => EmptyPeriods * calendar.Days() > DaysInLongestMonth;

    public Censoring After(bool nothingToSell) => this with { EmptyPeriods = nothingToSell ? EmptyPeriods + 1 : 0 };

    /// <summary>
    /// Weighs sales that equal the stock in uncounted books. They may be chance, or the books may be right.
    /// </summary>
    public Censoring AfterSellingTheBooks(double sold, double mean, double variance)
    {
        if (BelievesBooks || mean <= 0)
            return this;

        double atLeast = Overshoot.OfGamma(mean, variance, sold - 0.5).Probability;
        if (double.IsNaN(atLeast) || atLeast <= LeastChance)
            return this;

        double above = Overshoot.OfGamma(mean, variance, sold + 0.5).Probability;
        double chanceOfJustThat = Math.Max(LeastChance, 1 - above / atLeast);
        return this with { BooksEvidence = BooksEvidence - Math.Log(chanceOfJustThat) };
    }
}

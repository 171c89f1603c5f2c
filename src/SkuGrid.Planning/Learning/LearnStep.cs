using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Booking;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Lifts;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Learning;

/// <summary>What is known of a SKU's demand.</summary>
/// <param name="Fit">Its level, seasons and spread.</param>
/// <param name="Customers">What continuous review knows besides.</param>
internal sealed record Knowledge(DemandFit Fit, Customers Customers);

internal sealed record LearnInput
{
    public required SkuPeriod Now { get; init; }

    /// <summary>What was known after the last tick; null before the first.</summary>
    public required Knowledge? Before { get; init; }

    /// <summary>Whether the fit starts again, and <see cref="Sales"/> is the whole history.</summary>
    public required bool Refit { get; init; }

    public required Prior Prior { get; init; }

    /// <summary>The periods just before the one being planned.</summary>
    public required SalesSeries Sales { get; init; }

    /// <summary>For a refit, the same periods of the SKU that this one is like; otherwise none.</summary>
    public required SalesSeries SalesOfLike { get; init; }

    public required Announcements Announced { get; init; }

    /// <summary>The stock book, which shows when the shelf ran empty.</summary>
    public required Shelf Shelf { get; init; }

    /// <summary>They show whether sales are being reordered as they happen.</summary>
    public required Amendment[] Amendments { get; init; }
}

/// <summary>The second step of a tick: what do the sales say about demand?</summary>
internal static class LearnStep
{
    public static Knowledge Run(LearnInput input)
    {
        SkuPeriod now = input.Now;
        DemandFit? known = input.Refit ? null : input.Before?.Fit;
        Period from = known is null ? Period.Later(input.Sales.First, input.Prior.Window.From) : input.Sales.First;
        SalesSeries sales = WithStockouts(input.Sales, from, input.Shelf, now.Item);

        (DemandFit fit, Lift[] lifts) = Begin(known, input, sales);
        var learner = new FitLearner(fit, now.Calendar, input.Prior, now.Item.Divisible);
        Period firstOwn = sales.First;
        if (known is null && Borrowing.Until(sales, input.SalesOfLike) is { } takeover)
        {
            foreach (Period period in Period.Range(sales.First, takeover))
                learner.Observe(period, input.SalesOfLike[period], OfEventOnly(Lift.At(lifts, period - sales.First)));
            fit.Level.Forget(keep: Borrowing.Weight);
            firstOwn = takeover;
        }

        for (Period period = firstOwn; period < sales.End; period++)
            learner.Observe(period, sales[period], Lift.At(lifts, period - sales.First));

        return new(fit, LearnCustomers(input, sales));
    }

    // Another SKU shares the events, but not the offers.
    private static Lift OfEventOnly(Lift lift) => Lift.None with { OfEvent = lift.OfEvent };

    /// <summary>The fit that is to learn the sales, and their lifts.</summary>
    private static (DemandFit Fit, Lift[] Lifts) Begin(DemandFit? known, LearnInput input, SalesSeries sales)
    {
        SkuPeriod start = input.Now with { Period = sales.First };
        if (known is null)
            return DemandFit.Restart(start, sales.Observations, input.Announced, input.Prior);

        DemandFit fit = known.Copy();
        return (fit, fit.TakeLifts(start, sales.Observations, input.Announced, input.Prior));
    }

    /// <summary>
    /// The sales from a period on, marked as sold out where the books show it and no flag says otherwise.
    /// </summary>
    private static SalesSeries WithStockouts(SalesSeries sales, Period from, Shelf shelf, Item item)
    {
        var marked = new Observation[sales.End - from];
        for (Period period = from; period < sales.End; period++)
        {
            // Where demand waits, an empty shelf hides none of it.
            Observation seen = sales[period];
            if (item.TakesBackorders())
                seen = seen with { InStock = null };
            else if (seen.InStock is null && shelf.SoldOut.Contains(period))
                seen = seen with { InStock = false, Presumed = !shelf.WasCountedByEndOf(period) };
            marked[period - from] = seen;
        }

        return new(from, marked);
    }

    private static Customers LearnCustomers(LearnInput input, SalesSeries sales)
    {
        if (!input.Now.Item.ReviewsContinuously())
            return Customers.Unknown;

        Customers before = input.Before?.Customers ?? Customers.Unknown;
        int[]? totalsSoFar = input.Refit ? null : before.Totals;
        int[]? totals = input.Now.Item.TalliesSizes() ? Customers.Tally(totalsSoFar, sales.Observations) : null;
        return new(totals, before.LastSaleOrderAfter(input.Amendments, input.Now.Period));
    }
}

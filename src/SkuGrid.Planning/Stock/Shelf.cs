namespace SkuGrid.Planning;

/// <summary>How far the stock at the start of a period can be believed.</summary>
internal enum Books
{
    /// <summary>Rolled forward from a count, or from the empty shelf of a new SKU.</summary>
    Rolled,

    Counted,

    /// <summary>More was sold than the books held, or sales are missing, so they say nothing of stock-outs until the next count.</summary>
    Contradicted,
}

/// <summary>
/// A SKU's stock book for its last few periods, so that late or corrected sales still reach today's stock.
/// Entry i belongs to period <see cref="First"/> + i, and the last to the period planned.
/// </summary>
/// <param name="First">The first period in the book.</param>
/// <param name="Opening">Stock at the start of each period, before arrivals.</param>
/// <param name="Arrived">What arrived in each period.</param>
/// <param name="Books">How far each opening stock can be believed.</param>
/// <param name="SoldOut">The periods in which, by the books, the shelf ran empty.</param>
internal sealed record Shelf(int First, double[] Opening, double[] Arrived, Books[] Books, PeriodSet SoldOut)
{
    /// <summary>A correction to sales older than this many periods changes the fit, but no longer the stock.</summary>
    public const int Periods = 28;

    private const double Tolerance = 1e-6;

    public static Shelf Empty { get; } = new(0, [], [], [], PeriodSet.Empty);

    public double OnHand() => Opening[^1];

    /// <summary>What the book shows to have arrived from one period up to, but without, another.</summary>
    public IEnumerable<Presumed> Booked(int since, int until) =>
        from i in Enumerable.Range(0, Math.Clamp(until - First, 0, Arrived.Length))
        where First + i >= since && Arrived[i] > 0
        select new Presumed(First + i, Arrived[i], Books.Take((i + 1)..(until - First + 1)).Contains(Planning.Books.Counted));

    /// <summary>Rolls the stock forward to the tick's period, from as far back as its history and the book reach.</summary>
    /// <param name="input">The tick.</param>
    /// <param name="previousTick">The period of the tick before.</param>
    /// <param name="arrivals">What has arrived since.</param>
    /// <param name="usualSales">What a period whose sales are missing is taken to have sold.</param>
    public Shelf Advance(TickInput input, int? previousTick, IReadOnlyList<OpenOrder> arrivals, double usualSales)
    {
        int first = Opening.Length == 0 ? input.Counts.Select(counted => counted.Period).DefaultIfEmpty(input.Period).Max() : First, count = input.Period - first + 1;
        (double[] opening, double[] arrived, Books[] books) = (Grown(Opening, count), Grown(Arrived, count), Grown(Books, count));

        // Stock below zero is a backlog, which only a SKU that takes backorders has.
        double floor = input.Item.TakesBackorders() ? double.NegativeInfinity : 0;

        // A replan settles the same orders again, so their periods are set, not added to.
        int since = Math.Max(0, (previousTick ?? input.Period) - first);
        Array.Clear(arrived, since, count - since);
        foreach (StockCount counted in input.Counts.Where(counted => counted.Period >= first))
            (opening[counted.Period - first], books[counted.Period - first]) = (Math.Max(floor, counted.OnHand), Planning.Books.Counted);

        // Goods whose receipt comes late are booked now, unless a count has found them meanwhile.
        // In a replan after a long gap, the book's first opening stock already holds all that came before it.
        int lastCount = Array.LastIndexOf(books, Planning.Books.Counted, since);
        int heldBefore = lastCount >= 0 ? first + lastCount : previousTick < first ? first : int.MinValue;
        foreach (OpenOrder arrival in arrivals.Where(arrival => arrival.Due >= heldBefore))
            arrived[Math.Max(since, arrival.Due - first)] += arrival.Quantity;

        PeriodSet soldOut = SoldOut;
        for (int i = Math.Max(0, input.HistoryStart() - first); i < count - 1; i++)
        {
            Observation seen = input.History[first + i - input.HistoryStart()];
            bool missing = seen.Trading == Trading.Missing;
            double left = opening[i] + arrived[i] - (missing ? usualSales : seen.Sold);
            if (books[i + 1] != Planning.Books.Counted)
            {
                opening[i + 1] = Math.Round(Math.Max(floor, left) + seen.Returned, 6);
                books[i + 1] = missing || left < floor - Tolerance || books[i] == Planning.Books.Contradicted ? Planning.Books.Contradicted : Planning.Books.Rolled;
            }

            soldOut = soldOut.With(first + i, floor == 0 && books[i + 1] switch
            {
                Planning.Books.Counted => opening[i + 1] <= seen.Returned,
                Planning.Books.Rolled => left <= Tolerance,
                _ => false,
            });
        }

        int dropped = Math.Max(0, count - 1 - Periods);
        return new(first + dropped, opening[dropped..], arrived[dropped..], books[dropped..], soldOut.Since(input.Period - HistoryWindow.Longest(input.Calendar)))
        {
            FirstCount = FirstCount ?? (Array.IndexOf(books, Planning.Books.Counted) is >= 0 and var at ? first + at : null),
        };
    }

    /// <summary>The period of the first count. Before it, the books rest on the guess that the shelf began empty.</summary>
    public int? FirstCount { get; init; }

    private static T[] Grown<T>(T[] values, int count)
    {
        var grown = new T[count];
        values.CopyTo(grown, 0);
        return grown;
    }
}

namespace SkuGrid.Files;

/// <summary>What was decided about the units of a table of sales.</summary>
/// <param name="CountsRows">Whether each row is one unit.</param>
/// <param name="Warning">What the user should check.</param>
/// <param name="Refusal">Why the table cannot be read so.</param>
internal readonly record struct QuantityVerdict(
    bool CountsRows = false,
    string? Warning = null,
    string? Refusal = null
);

/// <summary>Finds the units sold, and never takes money or a receipt's number for them.</summary>
internal static class QuantityColumn
{
    private const int Absent = TableHeader.Absent;

    private const string Hint =
        "Name the units with --column quantity=NAME, or count each row as one with --column quantity= alone.";

    private const string RowsAreUnits =
        "there is no column of units, so each row counts as one. If there is one, name it with --column quantity=NAME.";

    // Among till lines, a single unit is the commonest quantity by far.
    private const double LeastShareOfOnes = 0.35;

    private static readonly string[] QuantityWords = Column.Split(
        """
        qty quantity quantities units pieces pcs menge anzahl aantal quantité qté cantidad unidades
        """
    );
    private static readonly string[] OtherQuantities = Column.Split(
        """
        returned refunded refund cancelled canceled stock hand min max pack per price cost in remaining balance
        measure
        """
    );
    private static readonly string[] MoneyWords = Column.Split(
        """
        price prices cost total subtotal tax taxes vat discount revenue sales value profit margin fee fees tip paid
        rate net gross balance preis umsatz betrag mwst prijs omzet btw prix montant tva precio importe iva eur usd
        gbp
        """
    );
    private static readonly string[] NumberWords = Column.Split(
        """
        id no nr nbr num number # code zip postal year month week day hour age rating phone line register till lane
        table terminal store customer row index unnamed promotion
        """
    );

    // These may as well be money.
    private static readonly string[] Vague = Column.Split("sales sold demand");

    public static QuantityVerdict Find(Assignment columns, bool isPlain)
    {
        TableSample sample = columns.Sample;
        if (columns.IsDecided(Columns.Quantity))
            return JudgeGiven(columns, columns.PositionOf(Columns.Quantity));

        bool CouldBeUnits(int at) =>
            (sample.Profile(at).AreNumbers || sample.Rows.Length == 0) && !sample.Profile(at).HaveCurrency;
        bool IsVague(int at) => Vague.Contains(sample.Keys[at]);

        IEnumerable<int> sure = columns
            .Sure(Columns.Quantity)
            .Where(at => !IsVague(at) && (isPlain || CouldBeUnits(at)));
        IEnumerable<int> likely = columns
            .Candidates(Columns.Quantity)
            .Where(at => !IsVague(at))
            .Concat(columns.Saying(QuantityWords, OtherQuantities));

        // In a plain file, a column of words is read and refused, and not passed over.
        bool IsFaulty(int at) => isPlain && !sample.Profile(at).AreNumbers;
        IEnumerable<int> vague = columns
            .Sure(Columns.Quantity)
            .Where(IsVague)
            .Where(at => CouldBeUnits(at) || IsFaulty(at));

        int found = sure.Concat(likely.Where(CouldBeUnits)).FirstOrDefault(Absent);
        if (found != Absent)
        {
            columns.Set(Columns.Quantity, found);
            return JudgeGiven(columns, found);
        }

        return TakeVague(columns, vague.FirstOrDefault(Absent), isPlain) ?? GuessFromValues(columns);
    }

    private static QuantityVerdict JudgeGiven(Assignment columns, int at)
    {
        if (at == Absent)
            return new(CountsRows: true);

        TableSample sample = columns.Sample;
        ColumnProfile values = sample.Profile(at);
        bool isCalledReceipt = Columns.Receipt.CandidatesIn(sample.Keys).Contains(at) || sample.Says(at, NumberWords);
        string? what = null;
        if (values.HaveCurrency)
            what = "money";
        else if (isCalledReceipt && values.CountUpwards)
            what = "the numbers of receipts";
        if (what is null)
            return default;
        return new(Refusal: $"'{sample.Names[at]}' holds {what}, not units. {Hint}");
    }

    private static QuantityVerdict? TakeVague(Assignment columns, int at, bool isPlain)
    {
        if (at == Absent)
            return null;

        bool isCalledSales = columns.Sample.Keys[at] == "sales";
        bool looksLikeMoney = isCalledSales && columns.Sample.Profile(at).AreInCents;
        bool areTillLines = columns.Has(Columns.Receipt) || columns.Has(Columns.Time) || HaveTimes(columns);
        if (looksLikeMoney && (areTillLines || !isPlain))
            return null;

        columns.Set(Columns.Quantity, at);
        string warning =
            $"'{columns.Sample.Names[at]}' was read as units. If it is money, " + $"the orders are wrong. {Hint}";
        bool isInDoubt = looksLikeMoney || (isCalledSales && !isPlain);
        return new(Warning: isInDoubt ? warning : null);
    }

    private static QuantityVerdict GuessFromValues(Assignment columns)
    {
        TableSample sample = columns.Sample;
        int[] numeric =
        [
            .. columns.Free().Where(at => sample.Profile(at).AreNumbers && at != columns.PositionOf(Columns.Location)),
        ];
        int[] unexplained =
        [
            .. numeric.Where(at =>
                !sample.Says(at, MoneyWords) && !sample.Says(at, NumberWords) && LooksLikeUnits(sample.Profile(at))
            ),
        ];
        bool areLines = AreLines(columns);
        int[] fitting = [.. unexplained.Where(at => !areLines || AreMostlyOnes(sample.Profile(at)))];
        if (fitting is [int only])
        {
            columns.Set(Columns.Quantity, only);
            return new(
                Warning: $"'{sample.Names[only]}' was taken for the units sold, by its values. If it is not: {Hint}"
            );
        }

        columns.Set(Columns.Quantity, Absent);
        bool countsRows = unexplained.Length == 0 && (areLines || numeric.Length == 0);
        return countsRows ? new(CountsRows: true, RowsAreUnits) : default;
    }

    private static bool LooksLikeUnits(ColumnProfile values) =>
        values.AreWhole && !values.HaveCurrency && !values.CountUpwards;

    private static bool AreMostlyOnes(ColumnProfile values) =>
        values.Numbers.Count(number => number == 1) >= LeastShareOfOnes * values.Numbers.Length
        && values.Numbers.Max() > 1;

    private static bool HaveTimes(Assignment columns) =>
        columns.Has(Columns.Date) && columns.Sample.Profile(columns.PositionOf(Columns.Date)).HaveTimes;

    /// <summary>Whether the rows are single sales, and not the totals of days.</summary>
    private static bool AreLines(Assignment columns)
    {
        int[] keys =
        [
            columns.PositionOf(Columns.Sku),
            columns.PositionOf(Columns.Location),
            columns.PositionOf(Columns.Date),
        ];
        string[][] rows = columns.Sample.Rows;
        int distinct = rows.Select(row => string.Join('\n', keys.Select(at => TableSample.Cell(row, at))))
            .Distinct()
            .Count();
        return distinct < rows.Length
            || columns.Has(Columns.Time)
            || columns.Has(Columns.Receipt)
            || HaveTimes(columns);
    }
}

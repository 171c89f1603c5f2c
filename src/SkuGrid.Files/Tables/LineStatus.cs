namespace SkuGrid.Files;

/// <summary>What a line is, by its status and type. Of several, the one listed last holds.</summary>
internal enum LineKind
{
    Unsaid,
    Sale,

    /// <summary>An order that has been dealt with in full.</summary>
    Closed,

    /// <summary>The line gives goods back, whatever its sign.</summary>
    Return,

    /// <summary>
    /// With a positive quantity, a sale that was undone. With a negative one, the line that undoes it.
    /// </summary>
    Reversed,
    Cancelled,

    /// <summary>A transfer, a purchase, a fee or the like.</summary>
    NoSale,
}

/// <summary>
/// Reads the columns that say whether a line counts. One that the user filters on is left to the filter.
/// </summary>
internal sealed class LineStatus(RowReader row, LineStatus.Source[] sources)
{
    private static readonly string[] StatusWords = Column.Split("status state statut estado stato");
    private static readonly string[] TypeWords = Column.Split(
        """
        type typ tipo soort vorgang belegart buchungsart bewegungsart
        """
    );
    private static readonly string[] CancelWords = Column.Split(
        """
        void voided cancelled canceled storno storniert deleted geannuleerd annulé anulado
        """
    );
    private static readonly string[] NotOfLine = Column.Split(
        """
        payment pay tender card customer product item store outlet tax discount shipping billing ship bill
        fulfillment sales channel order
        """
    );
    private static readonly string[] NoFlag = Column.Split("qty quantity amount total reason by");
    private static readonly string[] Cancelled = Column.Split(
        """
        cancelled canceled cancel failed declined rejected expired deleted trash draft quotation quote estimate
        parked saved rfq incomplete storniert geannuleerd annulé annulée cancelado anulado
        """
    );
    private static readonly string[] Reversed = Column.Split("void voided refunded returned storno annulation");
    private static readonly string[] Returns = Column.Split(
        """
        refund refunds return returns credit retour retoure rückgabe gutschrift remboursement avoir devolución
        devolucion abono
        """
    );
    private static readonly string[] NoSale = Column.Split(
        """
        transfer adjustment adjmt reconciliation waste scrap writeoff opening output consumption assembly tip
        gratuity shipping fee discount account charge comment umlagerung inventur
        """
    );

    // Some tills call a sale so. These are no sales only in a column that also has one of the next.
    private static readonly string[] Purchases = Column.Split("purchase receipt wareneingang einkauf");
    private static readonly string[] Sales = Column.Split("sale sales sold invoice issue verkauf verkoop vente venta");
    private static readonly string[] Closed = Column.Split("received closed done");
    private static readonly string[] No = Column.Split("false no n 0 nein nee non f 00 none null");

    public static LineStatus For(RowReader row)
    {
        Source[] sources = [.. SourcesOf(row.Plan)];
        foreach (Source source in sources.Where(source => !row.Plan.Sample.Says(source.At, [.. TypeWords, "state"])))
            row.Header.Take(source.At, "status");
        return new(row, sources);
    }

    /// <summary>Those that an export may write only on an order's first line.</summary>
    public static IEnumerable<int> PositionsOfOrder(SourcePlan plan) =>
        SourcesOf(plan)
            .Select(source => source.At)
            .Where(at =>
                !plan.Sample.Says(at, [.. TypeWords, "item", "line", "lineitem"])
                && (plan.Sample.Says(at, StatusWords) || plan.Sample.Says(at, ["at", "date", "on"]))
            );

    public LineKind Read()
    {
        LineKind kind = LineKind.Unsaid;
        foreach (Source source in sources)
        {
            LineKind said = source.KindOf(row.Table[source.At]);
            if (said > LineKind.Closed)
                row.Header.Take(source.At, "status");
            if (said > kind)
                kind = said;
        }

        return kind;
    }

    private static IEnumerable<Source> SourcesOf(SourcePlan plan)
    {
        TableSample sample = plan.Sample;
        foreach (int at in plan.Assignment.Free().Where(at => !plan.IsStrict && !plan.IsFilteredByUser(at)))
        {
            if (sample.Says(at, StatusWords))
            {
                yield return new(at, OfStatus);
            }
            else if (IsMarkOfCancellation(sample, at))
            {
                yield return new(at, words => No.Contains(string.Concat(words)) ? LineKind.Unsaid : LineKind.Reversed);
            }
            else if (sample.Says(at, TypeWords) && !sample.Says(at, NotOfLine) && plan.Table == KnownTable.Sales)
            {
                bool namesSales = sample.Profile(at).Values.SelectMany(Column.Words).Any(Sales.Contains);
                yield return new(at, words => OfType(words, namesSales));
            }
        }
    }

    private static bool IsMarkOfCancellation(TableSample sample, int at)
    {
        bool isFlagOfRefund = sample.Says(at, Reversed) && sample.Profile(at).AreFlags;
        return isFlagOfRefund || (sample.Says(at, CancelWords) && !sample.Says(at, NoFlag));
    }

    private static LineKind OfStatus(string[] words)
    {
        if (words.Any(word => word is "partially" or "partial" or "partly" or "not"))
            return LineKind.Unsaid;
        if (words.Any(Cancelled.Contains))
            return LineKind.Cancelled;
        if (words.Any(Reversed.Contains))
            return LineKind.Reversed;
        return words.Any(Closed.Contains) ? LineKind.Closed : LineKind.Unsaid;
    }

    private static LineKind OfType(string[] words, bool namesSales)
    {
        bool isSale = words.Any(Sales.Contains) && words[0] != Purchases[0];
        if (!isSale && (words.Any(NoSale.Contains) || (namesSales && words.Any(Purchases.Contains))))
            return LineKind.NoSale;
        if (words.Any(Returns.Contains))
            return LineKind.Return;
        LineKind asStatus = OfStatus(words);
        return asStatus == LineKind.Unsaid && isSale ? LineKind.Sale : asStatus;
    }

    /// <summary>A column, and what its words mean. It has few different values, so each is judged once.</summary>
    internal sealed class Source(int at, Func<string[], LineKind> judge)
    {
        private const int MostRemembered = 1000;

        private readonly Dictionary<string, LineKind> judged = new() { [""] = LineKind.Unsaid };

        public int At => at;

        public LineKind KindOf(string cell)
        {
            if (judged.TryGetValue(cell, out LineKind known))
                return known;

            string[] words = Column.Words(cell);
            LineKind kind = words.Length == 0 ? LineKind.Unsaid : judge(words);
            if (judged.Count < MostRemembered)
                judged[cell] = kind;
            return kind;
        }
    }
}

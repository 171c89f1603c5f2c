using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Files;

/// <summary>Reads sales that have a row for each till line, or for each SKU and date.</summary>
/// <remarks>These tables have millions of rows, so what is done for each row should not allocate.</remarks>
internal sealed class LongSales(RowReader row)
{
    private const int Absent = TableHeader.Absent;

    // So few negative rows may all be returns.
    private const int FewestRowsOfLedger = 5;

    private readonly int dateAt = row.FindDates(Columns.Date);
    private readonly int quantityAt = row.FindNumbers(Columns.Quantity);
    private readonly int inStockAt = row.Header.Find(Columns.InStock);
    private readonly int timeAt = row.Header.Find(Columns.Time);
    private readonly int receiptAt = row.Header.Find(Columns.Receipt);
    private readonly int refundedAt = FindRefunded(row);
    private readonly FactColumns facts = new(row);
    private readonly LineStatus status = LineStatus.For(row);
    private readonly UnitReader units = UnitReader.For(row);
    private readonly bool isLedger = row.Options.Negatives == Negatives.Sales;

    private readonly int daysIntoPeriod = DaysIntoPeriod(row);
    private int positiveRows;
    private int negativeRows;

    // A program may stamp a day's running total with the time, and must not have those added up.
    private int ClockAt => timeAt != Absent || row.Plan.IsStrict ? timeAt : dateAt;

    public void Read()
    {
        if (row.Plan.Quantity.Refusal is { } cause)
            throw row.Header.Refuse(Columns.Quantity.Name, cause);

        row.Table.DateAt = dateAt;
        var tallies = new Tallies(row, facts);
        row.ForEachRow(id => ReadLine(id, tallies));
        JudgeSigns();
        tallies.Finish();
        if (row.Plan.Quantity.Warning is { } warning)
            row.Input.Warnings.Add($"{row.Table.Name}: {warning}");
    }

    // A period is named by its first day, and a report may name its weeks by their last.
    private static int DaysIntoPeriod(RowReader row)
    {
        string header = row.Plan.Sample.Keys[row.Plan.PositionOf(Columns.Date)];
        bool namesLastDay =
            header.StartsWith("weekending", StringComparison.Ordinal) || header is "weekended" or "weekenddate";
        return namesLastDay ? PeriodCalendar.DaysInWeek - 1 : 0;
    }

    // A quantity that is already net of refunds says so.
    private static int FindRefunded(RowReader row)
    {
        int quantityAt = row.Plan.PositionOf(Columns.Quantity);
        bool isNet = quantityAt == Absent || row.Plan.Sample.Says(quantityAt, ["net", "refund"]);
        return isNet ? Absent : row.FindNumbers(SalesColumns.Refunded);
    }

    private void ReadLine(SkuId id, Tallies tallies)
    {
        if (WhyNoLine() is { } reason)
        {
            row.PassOver(reason);
            return;
        }

        LineKind kind = status.Read();
        if (kind == LineKind.NoSale)
        {
            row.PassOver(PassedOver.NoGoods);
            return;
        }

        DateOnly date = row.Date(dateAt).AddDays(-daysIntoPeriod);
        double? sold = UnitsSold(kind);
        double factor = units.Factor(id);
        bool? inStock = inStockAt == Absent ? null : row.Flag(inStockAt);
        int seconds = ClockText.Seconds(row.Table[ClockAt]);
        var mark = LineMark.Of(seconds, row.Table[receiptAt]);
        tallies.Add(
            new SalesLine(id, date, mark, sold * factor, inStock, facts.Cells(isConverted: factor != 1), row.Table.Line)
        );
    }

    private string? WhyNoLine()
    {
        bool lacksQuantity = quantityAt != Absent && row.IsEmpty(quantityAt);
        if (!lacksQuantity || row.Plan.IsStrict)
            return null;
        if (row.IsEmpty(dateAt) || row.Table.Filled() == 1)
            return PassedOver.Headings;
        return row.Plan.IsPlain || status.Read() == LineKind.Cancelled ? null : PassedOver.NoQuantity;
    }

    /// <summary>Negative for a return, and null for a line that does not count.</summary>
    private double? UnitsSold(LineKind kind)
    {
        if (kind == LineKind.Cancelled)
            return PassOver("that are cancelled or failed");

        double given = quantityAt == Absent ? 1 : row.Number(quantityAt);
        positiveRows += given > 0 ? 1 : 0;
        negativeRows += given < 0 && kind is not (LineKind.Return or LineKind.Reversed) ? 1 : 0;

        double sold = isLedger ? -given : given;
        if (kind == LineKind.Return)
            return -Math.Abs(sold);
        if (kind == LineKind.Reversed && sold > 0)
            return PassOver("that are void or refunded");
        if (sold < 0 && !isLedger && facts.IsFree())
            return PassOver("that write stock off at no price");
        if (isLedger && sold < 0 && kind == LineKind.Unsaid)
            return PassOver("that add to the stock");
        return refundedAt == Absent ? sold : sold - Math.Abs(row.OptionalNumber(refundedAt) ?? 0);
    }

    private double? PassOver(string reason)
    {
        row.PassOver(reason);
        return null;
    }

    private void JudgeSigns()
    {
        if (row.Options.Negatives is not null || row.Plan.IsStrict || negativeRows <= positiveRows)
            return;

        bool isOutflow = row.Plan.Sample.Says(quantityAt, ["out", "issue", "issued", "issues"]);
        if (negativeRows >= FewestRowsOfLedger || isOutflow)
            throw new LedgerException();
        row.Input.Warnings.Add(
            $"{row.Table.Name}: most quantities are negative, and were read as returns. "
                + "If they are sales, give --negatives sales."
        );
    }
}

/// <summary>The table has turned out to be a stock ledger, and must be read again as one.</summary>
internal sealed class LedgerException : Exception;

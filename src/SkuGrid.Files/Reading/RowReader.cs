using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using static SkuGrid.Files.CellException;

namespace SkuGrid.Files;

/// <summary>
/// Turns a table's cells into values. A bad cell becomes a problem with its place, and reading goes on with the next
/// row.
/// </summary>
/// <remarks>
/// A table's reader first finds the positions of its columns, and then reads the cells at those positions inside
/// <see cref="ForEachRow(Action{SkuId})"/>. A column that is absent reads as empty.
/// </remarks>
internal sealed class RowReader : IDisposable
{
    /// <summary>A last row is taken for totals only where there are rows to sum.</summary>
    private const int FewestRowsAboveTotals = 2;

    private readonly ReadContext context;
    private readonly NumberReader numbers;
    private readonly DateReader dates;
    private readonly int locationAt;
    private SkuId lastId = new("", "");
    private int rowsRead;
    private bool hasWarnedOfShortRow;

    private RowReader(Table table, int locationAt, ReadContext context)
    {
        Table = table;
        this.locationAt = locationAt;
        this.context = context;
        numbers = new(table, context);
        dates = new(table, context);
    }

    public Table Table { get; }

    public TableHeader Header => Table.Header;

    public Input Input => context.Input;

    /// <summary>The current row.</summary>
    public Place Place => new(Table.Name, Table.Line);

    public static RowReader Open(ITableSource source, Column key, ReadContext context)
    {
        IEnumerable<Dialect> dialects = source.Dialects(context.Options, context.Input.Warnings.Add);
        Table table = HeaderSearch.Open(source.Name, dialects, key, context.Options);
        int locationAt = table.Header.Find(Column.Location);
        return new(table, locationAt, context);
    }

    /// <summary>Declares a column of numbers, whose cells then count as evidence for the decimal mark.</summary>
    public void DeclareNumbers(int at) => numbers.Declare(at);

    /// <summary>Finds and declares a column of numbers that the table may lack.</summary>
    public int FindNumbers(Column column)
    {
        int at = Header.Find(column);
        numbers.Declare(at);
        return at;
    }

    public int RequireNumbers(Column column)
    {
        Header.Require(column);
        return FindNumbers(column);
    }

    /// <summary>Finds a column of dates, whose cells then count as evidence for the order of day and month.</summary>
    public int FindDates(Column column)
    {
        int at = Header.Find(column);
        dates.Declare(at);
        return at;
    }

    public int RequireDates(Column column)
    {
        Header.Require(column);
        return FindDates(column);
    }

    /// <inheritdoc cref="DateReader.IsHistory"/>
    public void ExpectPastDates() => dates.IsHistory = true;

    /// <summary>Calls <paramref name="read"/> on each row, with the row's SKU.</summary>
    public void ForEachRow(Action<SkuId> read) => ForEachRow(() => read(Id()));

    /// <summary>Calls <paramref name="read"/> on each row, and records the cells that it refuses.</summary>
    public void ForEachRow(Action read)
    {
        // The latest row's problem, if that row looks like totals. It is forgiven if no row follows.
        Problem? totalsProblem = null;
        while (!context.HasTooManyProblems && Table.Read())
        {
            if (rowsRead == context.Options.MaxRows)
                throw new InputException(Table.Name, $"it has more than {rowsRead:N0} rows. Send it in parts.");

            totalsProblem = null;
            try
            {
                RefuseIfOverflowing();
                read();
                WarnOnceIfShort();
            }
            catch (CellException error)
            {
                context.Problems.Add(error.Problem);
                if (LooksLikeUnlabelledTotals())
                    totalsProblem = error.Problem;
            }

            rowsRead++;
        }

        if (totalsProblem is not null)
            PassOverAsTotals(totalsProblem);
    }

    /// <summary>The exception to throw for a bad cell of the current row.</summary>
    public Exception Refuse(int at, string cause) => Table.Refuse(at, cause);

    public bool IsEmpty(int at) => Table.IsEmpty(at);

    public string Text(int at)
    {
        string text = Table.Dialect.Escaped ? SpreadsheetText.Unescape(Table[at]) : Table[at];
        if (text.Length > SkuId.MaxLength)
            throw Refuse(at, $"the text is longer than {SkuId.MaxLength} characters.");
        if (text.Contains('\0'))
            throw Refuse(at, "the text holds a NUL character.");
        return text;
    }

    public double? OptionalNumber(int at) => numbers.Read(at);

    public double Number(int at) => OptionalNumber(at) ?? throw Refuse(at, "a number is needed here.");

    public double NotNegative(int at)
    {
        double number = Number(at);
        if (number < 0)
            throw Refuse(at, $"{Quoted(Table[at])} must not be negative.");
        return number;
    }

    /// <summary>A share strictly between 0 and 1, written as 0.95 or 95%.</summary>
    public double Share(int at)
    {
        string text = Table[at];
        double share = text.EndsWith('%') ? numbers.ReadPercentage(at) : Number(at);
        if (share is <= 0 or >= 1)
            throw Refuse(at, $"{Quoted(text)} must lie between 0 and 1, both excluded. Write 0.95 or 95%.");
        return share;
    }

    public bool? Flag(int at) =>
        Table[at].ToLowerInvariant() switch
        {
            "" => null,
            "true" or "yes" or "1" or "y" or "t" or "1.0" => true,
            "false" or "no" or "0" or "n" or "f" or "0.0" => false,
            _ => throw Refuse(at, $"{Quoted(Table[at])} is not true or false, yes or no, 1 or 0."),
        };

    public DateOnly Date(int at) => dates.Read(at);

    /// <summary>The date in the header of a wide table's column.</summary>
    public DateOnly HeaderDate(int at) => dates.ReadHeader(at);

    /// <summary>How the table has been read so far.</summary>
    public TableReading Describe(string tableName)
    {
        string format = Table.Dialect.Description;
        if (dates.Order is { } order)
            format += $", dates {Choices<DateOrder>.Name(order)}";
        if (numbers.Mark is { } mark)
            format += $", decimal {Choices<DecimalMark>.Name(mark)}";

        string[] unused = [.. Header.UnclaimedNames().Where(name => !dates.HasRead(name))];
        return new(Table.Name, tableName, format, Header.Line, rowsRead, Header.ClaimedNames(), unused);
    }

    public void Dispose() => Table.Dispose();

    private SkuId Id()
    {
        var id = new SkuId(Text(Header.KeyColumn), Text(locationAt));
        if (id.Sku.Length == 0)
            throw Refuse(Header.KeyColumn, "the SKU is empty.");

        // Rows of one SKU usually follow each other, and can then share their strings.
        if (id != lastId)
            lastId = id;
        return lastId;
    }

    private void RefuseIfOverflowing()
    {
        if (Table.Overflows())
        {
            throw new CellException(
                Place,
                $"the row has more cells than the header's {Header.Count}. "
                    + "Text or a number with the delimiter in it needs quotes."
            );
        }
    }

    private void WarnOnceIfShort()
    {
        if (hasWarnedOfShortRow || !Table.IsShort())
            return;
        hasWarnedOfShortRow = true;
        Input.Warnings.Add(
            $"{Place}: the row has fewer cells than the header, and the rest were read as empty. "
                + "Was the file cut short?"
        );
    }

    /// <summary>Whether the row has neither a SKU nor a date, as a sum under a column has not.</summary>
    private bool LooksLikeUnlabelledTotals()
    {
        if (rowsRead < FewestRowsAboveTotals || Header.Key != Column.Sku || Table.Omits(Header.KeyColumn))
            return false;
        return IsEmpty(Header.KeyColumn) && dates.Columns.All(IsEmpty);
    }

    private void PassOverAsTotals(Problem problem)
    {
        context.Problems.Remove(problem);
        Place line = problem.Place with { Column = null };
        Input.Warnings.Add($"{line}: the last row has no SKU, and was passed over as totals.");
    }
}

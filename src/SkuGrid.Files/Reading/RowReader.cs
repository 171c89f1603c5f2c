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
    private readonly ReadContext context;
    private readonly NumberReader numbers;
    private readonly DateReader dates;
    private readonly int locationAt;
    private readonly List<(int At, RowFilter Filter)> filters = [];
    private int rowsRead;
    private bool hasWarnedOfShortRow;

    private RowReader(SourcePlan plan, Table table, int locationAt, ReadContext context)
    {
        Plan = plan;
        Table = table;
        this.locationAt = locationAt;
        this.context = context;
        numbers = new(table, context);
        dates = new(table, context);
    }

    public SourcePlan Plan { get; }

    public Table Table { get; }

    public TableHeader Header => Table.Header;

    public Input Input => context.Input;

    public UnitBook Units => context.Units;

    public ReadOptions Options => context.Options;

    public PassedOver PassedOver { get; } = new();

    /// <summary>The order of day and month, if the table needed one.</summary>
    public DateOrder? DateOrder => dates.Order;

    public DecimalMark? DecimalMark => numbers.Mark;

    /// <summary>The current row.</summary>
    public Place Place => new(Table.Name, Table.Line);

    /// <summary>Refuses a table that lacks a column which it needs.</summary>
    public static RowReader Open(SourcePlan plan, TableHeader header, ReadContext context)
    {
        header.RequireAll(plan.RequiredColumns());
        int locationAt = header.Find(Columns.Location);
        var row = new RowReader(
            plan,
            Table.Open(plan.Sample, header, header.Find(plan.Table.Key)),
            locationAt,
            context
        );
        foreach (RowFilter filter in plan.Filters)
        {
            int at = plan.Sample.PositionOf(filter.Header);
            header.Take(at, "filter");
            row.filters.Add((at, filter));
        }

        if (plan.Table.Key == Columns.Sku)
            row.Table.Complete = RowCompletion.For(plan, header);
        return row;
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

    /// <summary>Calls <paramref name="read"/> on each row that has a SKU, with that SKU.</summary>
    public void ForEachRow(Action<SkuId> read)
    {
        ForEachRow(() =>
        {
            if (Id() is { } id)
                read(id);
        });

        if (rowsRead > 0 && PassedOver.CountOf(PassedOver.NoSku) == rowsRead)
        {
            throw Header.Refuse(
                Header[Table.KeyAt],
                "no row has a SKU here. Name another column with --column sku=NAME."
            );
        }
    }

    /// <summary>
    /// Calls <paramref name="read"/> on each row that the filters admit, and records the cells that it refuses.
    /// </summary>
    public void ForEachRow(Action read)
    {
        while (!context.HasTooManyProblems && Table.Read())
        {
            if (rowsRead == context.Options.MaxRows)
                throw new InputException(Table.Name, $"it has more than {rowsRead:N0} rows. Send it in parts.");

            rowsRead++;
            try
            {
                RefuseIfOverflowing();
                if (PassesFilters())
                    read();
                WarnOnceIfShort();
            }
            catch (CellException error)
            {
                context.Problems.Add(error.Problem);
            }
        }
    }

    /// <summary>Counts the current row as not read.</summary>
    public void PassOver(string reason) => PassedOver.Add(reason, Table.Line);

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

    /// <summary>A number that may be written as a percentage.</summary>
    public double Fraction(int at) => Table[at].EndsWith('%') ? numbers.ReadPercentage(at) : Number(at);

    /// <summary>A share strictly between 0 and 1, written as 0.95 or 95%.</summary>
    public double Share(int at)
    {
        string text = Table[at];
        double share = Fraction(at);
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

    /// <inheritdoc cref="NumberReader.ReadMoney"/>
    public double? Money(int at) => IsEmpty(at) ? null : numbers.ReadMoney(at);

    /// <summary>A name, which is only shown, and so is tidied where a code would be refused.</summary>
    public string Label(int at) => Label(Table[at]);

    /// <summary>The same, of the text of a cell.</summary>
    public string Label(string cell)
    {
        string text = Whitespace.Single(Table.Dialect.Escaped ? SpreadsheetText.Unescape(cell) : cell);
        return string.Concat(text.Replace("\0", "").EnumerateRunes().Take(SkuId.MaxLength));
    }

    /// <summary>How the table has been read so far.</summary>
    public TableReading Describe()
    {
        string format = Table.Dialect.Description;
        if (dates.Order is { } order)
            format += $", dates {Choices<DateOrder>.Name(order)}";
        if (numbers.Mark is { } mark)
            format += $", decimal {Choices<DecimalMark>.Name(mark)}";

        int rows = rowsRead - PassedOver.Count;
        if (Table.Totals > 0)
            PassedOver.Add(PassedOver.Headings, line: 0, Table.Totals);
        PassedOver.Report(Table.Name, Input);
        return Plan.Describe(Header) with { Format = format, Rows = rows };
    }

    public void Dispose() => Table.Dispose();

    private SkuId? Id()
    {
        string sku = Text(Table.KeyAt);
        if (sku.Length > 0)
            return new(sku, Text(locationAt));
        if (Plan.IsStrict || Plan.Table.IsWrittenByHand)
            throw Refuse(Table.KeyAt, "the SKU is empty.");

        bool lacksDate = Table.DateAt != TableHeader.Absent && IsEmpty(Table.DateAt);
        bool isHeading = lacksDate || (Table.Filled() == 1 && !Header.Claimed().Any(HoldsNumber));
        PassOver(isHeading ? PassedOver.Headings : PassedOver.NoSku);
        if (!isHeading)
            PassedOver.NoteName(Label(Header.ClaimedPosition(Columns.ProductName)));
        return null;
    }

    private bool HoldsNumber(int at) => NumberText.Readings(Table[at]).IsNumber;

    private bool PassesFilters()
    {
        foreach ((int at, RowFilter filter) in filters)
        {
            if (filter.Admits(Table[at]))
                continue;
            PassOver($"by the filter {filter}");
            return false;
        }

        return true;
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

        bool isHeadingOfExport = !Plan.IsPlain && Table.Filled() == 1;
        if (isHeadingOfExport)
            return;
        hasWarnedOfShortRow = true;
        Input.Warnings.Add(
            $"{Place}: the row has fewer cells than the header, and the rest were read as empty. "
                + "Was the file cut short?"
        );
    }
}

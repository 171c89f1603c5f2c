using SkuGrid.Planning;

namespace SkuGrid.Files;

/// <summary>What is shared while the tables of one input are read.</summary>
internal sealed class ReadContext(ReadOptions options)
{
    public ReadOptions Options => options;

    public Input Input { get; } = new() { Defaults = options.Defaults };

    public List<Problem> Problems { get; } = [];

    /// <summary>The order of day and month that an earlier table showed; it settles a later one that shows none.</summary>
    public DateOrder? DateOrder { get; set; }
}

/// <summary>Turns a table's cells into values. A bad cell becomes a problem with its place, and reading goes on with the next row.</summary>
internal sealed class RowReader : IDisposable
{
    private readonly ReadContext context;
    private readonly Dictionary<string, DateOnly> dates = [];
    private readonly HashSet<int> dateColumns = [], numberColumns = [];
    private readonly int locationColumn;
    private DateOrder? dateOrder;
    private DecimalMark? decimalMark, shownMark;
    private SkuId lastId = new("", "");
    private int rows;

    public RowReader(ITableSource source, Column key, ReadContext context)
    {
        this.context = context;
        Table = Table.Open(source.Name, source.Dialects(context.Options, context.Input.Warnings.Add), key, context.Options);
        (dateOrder, decimalMark, locationColumn) = (context.Options.DateOrder, context.Options.DecimalMark, Table.Find(Column.Location));
    }

    public Table Table { get; }

    public Input Input => context.Input;

    /// <summary>Whether the dates are of the past, so that a year of two digits far ahead must have been meant as a day.</summary>
    public bool IsHistory { get; set; }

    public Place Place => new(Table.Name, Table.Line);

    /// <summary>Declares a column of numbers, whose cells then count as evidence for the decimal mark.</summary>
    public int Numbers(int column)
    {
        numberColumns.Add(column);
        return column;
    }

    public int Dates(int column)
    {
        dateColumns.Add(column);
        return column;
    }

    public TableReading Reading(string table) => new(
        Table.Name,
        table,
        Table.Dialect.Description + (dateOrder is { } order ? $", dates {Choices<DateOrder>.Name(order)}" : "") + ((decimalMark ?? shownMark) is { } mark ? $", decimal {Choices<DecimalMark>.Name(mark)}" : ""),
        Table.HeaderLine,
        rows,
        Table.Claimed,
        [.. Table.Unclaimed().Select(at => Table.Headers[at]).Where(header => !dates.ContainsKey(header))]);

    public void ForEachRow(Action<SkuId> read) => ForEachRow(() => read(Id()));

    public void ForEachRow(Action read)
    {
        (bool warned, Problem? unlabelled) = (false, null);
        for (; context.Problems.Count < context.Options.MaxProblems && Table.Read(); rows++)
        {
            if (rows == context.Options.MaxRows)
                throw new InputException(Table.Name, $"it has more than {rows:N0} rows. Send it in parts.");
            try
            {
                unlabelled = null;
                if (Table.Overflows())
                    throw new CellException(new(Place, $"the row has more cells than the header's {Table.Headers.Length}. Text or a number with the delimiter in it needs quotes."));
                read();
                if (!warned && (warned = Table.IsShort()))
                    Input.Warnings.Add($"{Place}: the row has fewer cells than the header, and the rest were read as empty. Was the file cut short?");
            }
            catch (CellException error)
            {
                context.Problems.Add(error.Problem);
                unlabelled = rows > 1 && IsUnlabelled() ? error.Problem : null;
            }
        }

        if (unlabelled is not null && context.Problems.Remove(unlabelled))
            Input.Warnings.Add($"{unlabelled.Place with { Column = null }}: the last row has no SKU, and was passed over as totals.");
    }

    public Exception Refuse(int column, string cause) => new CellException(At(column, cause));

    public string Text(int column)
    {
        string text = Table.Dialect.Escaped ? SpreadsheetText.Unescape(Table[column]) : Table[column];
        return text.Length > SkuId.MaxLength ? throw Refuse(column, $"the text is longer than {SkuId.MaxLength} characters.")
            : text.Contains('\0') ? throw Refuse(column, "the text holds a NUL character.")
            : text;
    }

    public double Number(int column) => OptionalNumber(column) ?? throw Refuse(column, "a number is needed here.");

    public double NotNegative(int column) => Number(column) is >= 0 and var number ? number : throw Refuse(column, $"{Quoted(Table[column])} must not be negative.");

    public double? OptionalNumber(int column) =>
        Table.NumberAt(column) is { } held && Math.Abs(held) <= Limits.Magnitude ? held : Table[column] is { Length: > 0 } text ? Parse(text, column) : null;

    /// <summary>A share strictly between 0 and 1, written as 0.95 or 95%.</summary>
    public double Share(int column)
    {
        string text = Table[column];
        double share = text.EndsWith('%') ? Math.Round(Parse(text[..^1].TrimEnd(), column, DecimalOnly) / 100, 12) : Number(column);
        return share is > 0 and < 1 ? share : throw Refuse(column, $"{Quoted(text)} must lie between 0 and 1, both excluded. Write 0.95 or 95%.");

        static double? DecimalOnly((double? Point, double? Comma) readings) => Math.Min(readings.Point ?? double.MaxValue, readings.Comma ?? double.MaxValue);
    }

    public bool? Flag(int column) => Table[column].ToLowerInvariant() switch
    {
        "" => null,
        "true" or "yes" or "1" or "y" or "t" or "1.0" => true,
        "false" or "no" or "0" or "n" or "f" or "0.0" => false,
        _ => throw Refuse(column, $"{Quoted(Table[column])} is not true or false, yes or no, 1 or 0."),
    };

    public DateOnly Date(int column) => Table[column] is var text && dates.TryGetValue(text, out DateOnly known) ? known : NewDate(text, column);

    /// <summary>The date in the header of a wide table's column.</summary>
    public DateOnly HeaderDate(int column)
    {
        try
        {
            return Date(Table.Headers[column], cause => new(new(Table.Name, Table.HeaderLine, Table.Headers[column]), cause));
        }
        catch (CellException error)
        {
            throw new InputException([error.Problem]);
        }
    }

    public void Dispose() => Table.Dispose();

    private static string Quoted(string text) => $"'{(text.Length > 40 ? text[..40] + "…" : text).ReplaceLineEndings(" ")}'";

    // As a sum under a column is.
    private bool IsUnlabelled() => Table.Key == Column.Sku && !Table.Omits(Table.KeyColumn) && dateColumns.Append(Table.KeyColumn).All(column => Table[column].Length == 0);

    private Problem At(int column, string cause) => new(Place with { Column = Table.Headers[column] }, cause);

    private DateOnly NewDate(string text, int column) => Date(text, cause => At(column, cause));

    private SkuId Id()
    {
        // Rows of one SKU usually follow each other, and can then share their strings.
        var id = new SkuId(Text(Table.KeyColumn), Text(locationColumn));
        return id.Sku.Length == 0 ? throw Refuse(Table.KeyColumn, "the SKU is empty.") : id == lastId ? lastId : lastId = id;
    }

    private double Parse(string text, int column, Func<(double? Point, double? Comma), double?>? settle = null)
    {
        (double? point, double? comma) = NumberText.Readings(text);
        if (point is null && comma is null)
            throw Refuse(column, $"{Quoted(text)} is not a number.");
        shownMark ??= point is null ? DecimalMark.Comma : comma is null ? DecimalMark.Point : null;

        double? number = context.Options.DecimalMark is null && (point == comma || point is null || comma is null) ? point ?? comma
            : settle is not null ? settle((point, comma))
            : (decimalMark ??= SettleDecimalMark(text, column)) == DecimalMark.Point ? point : comma;
        return number is null ? throw Refuse(column, $"{Quoted(text)} is not a number with the decimal mark that --decimal names.")
            : Math.Abs(number.Value) <= Limits.Magnitude ? number.Value
            : throw Refuse(column, $"{Quoted(text)} is beyond the limit of {Limits.Magnitude:N0}.");
    }

    private DecimalMark SettleDecimalMark(string text, int column)
    {
        if (Evidence(numberColumns, [], cell => NumberText.Readings(cell) switch { (not null, null) => DecimalMark.Point, (null, not null) => DecimalMark.Comma, _ => (DecimalMark?)null }) is { } shown)
            return shown;
        if (Table.Dialect.UsualMark is not { } usual)
            throw new InputException([At(column, $"in {Quoted(text)} the mark could be decimal or stand between thousands. Give --decimal point or --decimal comma.")]);
        if (text.Contains(','))
            Input.Warnings.Add(At(column, $"the comma in {Quoted(text)} was read as standing between thousands. If it is decimal, give --decimal comma.").ToString());
        return usual;
    }

    private DateOnly Date(string text, Func<string, Problem> problem)
    {
        if (dates.TryGetValue(text, out DateOnly known))
            return known;

        // A till's timestamps seldom repeat, but their dates do.
        if (text.Contains(':') && DateText.WithoutTime(text) is { Length: > 0 } day && day.Length < text.Length)
            return Date(day, problem);

        (DateOnly? dayFirst, DateOnly? monthFirst) = DateText.Readings(text);
        DateOnly? date = dayFirst;
        if (dayFirst != monthFirst)
        {
            context.DateOrder = dateOrder ??= Evidence(dateColumns, Table.Headers, Shown) ?? context.DateOrder
                ?? throw new InputException([problem($"in {Quoted(text)} day and month cannot be told apart. Give --date-order day-first or --date-order month-first.")]);
            date = (dateOrder == DateOrder.DayFirst ? dayFirst : monthFirst)
                ?? throw new CellException(problem($"{Quoted(text)} is not a date with the {(dateOrder == DateOrder.DayFirst ? "day" : "month")} first, as the others are."));
        }

        if (date is not { } value)
            throw new CellException(problem(text.Length == 0 ? "a date is needed here." : $"{Quoted(text)} is not a date. Write it as 2024-04-15."));
        if (!Limits.Allows(value, context.Options.Today))
            throw new CellException(problem($"{Quoted(text)} lies before {Limits.EarliestYear} or more than {Limits.YearsAhead} years ahead."));

        if (IsHistory && value > context.Options.Today.AddYears(1) && !DateText.HasWholeYear(text))
            throw new CellException(problem($"{Quoted(text)} would lie in {value.Year}. Write it in full, as 2024-04-15."));
        if (dates.Count < 100_000)
            dates[text] = value;
        return value;

        static DateOrder? Shown(string cell) => DateText.Readings(cell) switch { (not null, null) => DateOrder.DayFirst, (null, not null) => DateOrder.MonthFirst, _ => null };
    }

    /// <summary>Reads the table again from the top, until a cell shows which convention it follows.</summary>
    private T? Evidence<T>(HashSet<int> columns, string[] headers, Func<string, T?> shows)
        where T : struct
    {
        T? shown = headers.Select(shows).FirstOrDefault(each => each is not null);
        using Table again = Table.Open(Table.Name, [Table.Dialect], Table.Key, context.Options);
        while (shown is null && columns.Count > 0 && again.Read())
            shown = columns.Where(column => again.NumberAt(column) is null).Select(column => shows(again[column])).FirstOrDefault(each => each is not null);
        return shown;
    }

    private sealed class CellException(Problem problem) : Exception(problem.ToString())
    {
        public Problem Problem => problem;
    }
}

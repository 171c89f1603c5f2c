using SkuGrid.Planning.Refusals;
using static SkuGrid.Files.CellException;

namespace SkuGrid.Files;

/// <summary>
/// Reads the numbers of one table, and settles its decimal mark when a number such as 1,234 needs it.
/// </summary>
internal sealed class NumberReader(Table table, ReadContext context)
{
    /// <summary>Dividing by 100 leaves noise in the last digits, which rounding to this many takes off.</summary>
    private const int ShareDecimals = 12;

    private readonly HashSet<int> columns = [];

    /// <summary>The mark that the user gave, or that was settled for the first number in doubt.</summary>
    private DecimalMark? settledMark = context.Options.DecimalMark;

    /// <summary>The mark of the first number that could be read in only one way.</summary>
    private DecimalMark? shownMark;

    /// <summary>The same, of the first amount of money.</summary>
    private DecimalMark? moneyMark;

    /// <summary>The table's decimal mark, as far as it is known.</summary>
    public DecimalMark? Mark => settledMark ?? shownMark;

    public void Declare(int at) => columns.Add(at);

    /// <summary>The number in a cell of the current row; null if the cell is empty.</summary>
    public double? Read(int at)
    {
        if (table.NumberAt(at) is { } held && Math.Abs(held) <= Limits.Magnitude)
            return held;

        string text = table[at];
        if (text.Length == 0)
            return null;

        NumberReadings readings = ReadingsOf(text, at);
        double number = Choose(readings, text, at);
        return WithinLimit(number, text, at);
    }

    /// <summary>
    /// A price or cost, perhaps with its currency. Null if the cell is anything else, or is in doubt.
    /// </summary>
    public double? ReadMoney(int at)
    {
        if (table.NumberAt(at) is { } held)
            return Math.Abs(held) <= Limits.Magnitude ? held : null;

        moneyMark ??= NumberText.Readings(table[at]).ShownMark;
        return NumberText.Amount(table[at], Mark ?? moneyMark ?? table.Dialect.UsualMark);
    }

    /// <summary>The share in a cell that ends in a percent sign. Its mark is never one between thousands.</summary>
    public double ReadPercentage(int at)
    {
        string text = table[at][..^1].TrimEnd();
        NumberReadings readings = ReadingsOf(text, at);
        double smaller = Math.Min(readings.Point ?? double.MaxValue, readings.Comma ?? double.MaxValue);
        double percent = WithinLimit(smaller, text, at);
        return Math.Round(percent / 100, ShareDecimals);
    }

    private NumberReadings ReadingsOf(string text, int at)
    {
        NumberReadings readings = NumberText.Readings(text);
        if (!readings.IsNumber)
            throw table.Refuse(at, $"{Quoted(text)} is not a number.");
        shownMark ??= readings.ShownMark;
        return readings;
    }

    private double Choose(NumberReadings readings, string text, int at)
    {
        if (context.Options.DecimalMark is null && readings.OnlyValue is { } only)
            return only;

        settledMark ??= SettleMark(text, at);
        double? number = settledMark == DecimalMark.Point ? readings.Point : readings.Comma;
        if (number is null)
            throw table.Refuse(at, $"{Quoted(text)} is not a number with the decimal mark that --decimal names.");
        return number.Value;
    }

    private double WithinLimit(double number, string text, int at)
    {
        if (Math.Abs(number) > Limits.Magnitude)
            throw table.Refuse(at, $"{Quoted(text)} is beyond the limit of {Limits.Magnitude:N0}.");
        return number;
    }

    /// <summary>The mark that another cell shows, or else the one that goes with the dialect.</summary>
    private DecimalMark SettleMark(string text, int at)
    {
        DecimalMark? shown = Evidence.InCells(table, columns, MarkShownBy) ?? context.UsualMark;
        if (shown is not null)
            return shown.Value;

        Place place = table.PlaceOf(at);
        if (table.Dialect.UsualMark is not { } usual)
        {
            string cause =
                $"in {Quoted(text)} the mark could be decimal or stand between thousands. "
                + "Give --decimal point or --decimal comma.";
            throw new InputException([new Problem(place, cause)]);
        }

        if (text.Contains(','))
        {
            context.Input.Warnings.Add(
                $"{place}: the comma in {Quoted(text)} was read as standing between thousands. "
                    + "If it is decimal, give --decimal comma."
            );
        }

        return usual;
    }

    private static DecimalMark? MarkShownBy(string cell) => NumberText.Readings(cell).ShownMark;
}

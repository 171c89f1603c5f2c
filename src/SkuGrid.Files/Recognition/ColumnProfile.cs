using System.Text.RegularExpressions;

namespace SkuGrid.Files;

/// <summary>What the first values of a column look like.</summary>
/// <param name="values">Those that are not empty.</param>
/// <param name="rows">How many rows they come from.</param>
internal sealed partial class ColumnProfile(string[] values, int rows)
{
    // A few cells may be totals, notes or slips.
    private const double Most = 0.8;

    // Receipts count upwards, a few at a time, from a number that no single line would sell.
    private const double SmallestReceipt = 100;
    private const int FewestReceipts = 10;

    public string[] Values => values;

    public double FilledShare => rows == 0 ? 0 : (double)values.Length / rows;

    public double[] Numbers => field ??= [.. values.Select(NumberIn).OfType<double>()];

    public bool AreNumbers => Numbers.Length > 0 && Numbers.Length >= Most * values.Length;

    public bool AreWhole => AreNumbers && Numbers.All(double.IsInteger);

    public bool AreDates => Mostly(value => DateText.Readings(value).IsDate);

    /// <summary>Dates that could not as well be codes or amounts.</summary>
    public bool AreClearlyDates => AreDates && !AreNumbers;

    public bool AreClockTimes => Mostly(value => ClockText.Start(value) == 0);

    public bool HaveTimes => Mostly(value => ClockText.Seconds(value) > 0);

    public bool AreFlags =>
        Mostly(value => value.ToLowerInvariant() is "true" or "false" or "yes" or "no" or "y" or "n");

    public bool HaveCurrency => AreNumbers && Mostly(NumberText.HasCurrency);

    /// <summary>Whether they are written to the cent, and some have cents.</summary>
    public bool AreInCents => AreNumbers && !AreWhole && Mostly(value => UpToCents().IsMatch(value));

    public bool CountUpwards
    {
        get
        {
            if (!AreWhole || Numbers.Distinct().Count() < FewestReceipts || Numbers.Min() < SmallestReceipt)
                return false;
            IEnumerable<int> steps = Numbers.Zip(Numbers.Skip(1), (one, next) => Math.Sign(next - one));
            return steps.Where(step => step != 0).Distinct().Count() == 1;
        }
    }

    /// <summary>Under either decimal mark; null if the text is no number.</summary>
    public static double? NumberIn(string text)
    {
        NumberReadings readings = NumberText.Readings(NumberText.WithoutCurrencyCode(text));
        return readings.Point ?? readings.Comma;
    }

    public bool Mostly(Func<string, bool> test) => values.Length > 0 && values.Count(test) >= Most * values.Length;

    [GeneratedRegex("^[^.,]*(?:[.,][0-9]{3})*(?:[.,][0-9]{1,2})?$")]
    private static partial Regex UpToCents();
}

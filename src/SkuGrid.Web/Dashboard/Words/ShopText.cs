using System.Text.RegularExpressions;
using SkuGrid.Planning.Formats;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard;

/// <summary>Figures as this shop writes them. Each open page has one, which it brings up to date as it loads.</summary>
internal sealed partial class ShopText
{
    public ShopFormat Format { get; private set; } = ShopFormat.Plain;

    public PeriodCalendar Calendar { get; private set; } = PeriodCalendar.Daily;

    public async Task<bool> LoadAsync(Session session)
    {
        Format = await session.ShopFormatAsync();
        Calendar = await session.CalendarAsync() ?? PeriodCalendar.Daily;
        return true;
    }

    /// <summary>A count or an estimate.</summary>
    public string Units(double? value) =>
        Or(value, known => Format.Number(known, Math.Abs(known) >= 100 ? "#,0" : "0.#"));

    /// <summary>A quantity that is ordered, with all its decimals.</summary>
    public string Quantity(double value) => Format.Number(value, "#,0.###");

    /// <summary>As it stands in a box, to be read back.</summary>
    public string Exact(double? value) => value is { } known ? Format.Number(known, "0.############") : "";

    /// <summary>To the cent, or finer for less than one.</summary>
    public string Money(double? amount) =>
        Or(amount, known => Format.Money(known, Math.Abs(known) < 0.01 ? "0.00##" : "#,0.00"));

    /// <summary>A sum or an estimate, whose cents say nothing once it is large.</summary>
    public string Amount(double? amount) =>
        Or(amount, known => Format.Money(known, Math.Abs(known) >= 100 ? "#,0" : "0.00"));

    public string Percent(double? share) => Or(share, known => Format.Number(100 * known, "#,0.0") + "%");

    /// <summary>A share with its sign.</summary>
    public string Change(double? share) => Or(share, known => Format.Number(100 * known, "+#,0.0;−#,0.0;0.0") + "%");

    /// <summary>For a chart's axis.</summary>
    public string Short(double value) =>
        Math.Abs(value) switch
        {
            >= 1e6 => Format.Number(value / 1e6, "0.##") + "M",
            >= 1e4 => Format.Number(value / 1e3, "0.#") + "k",
            _ => Format.Number(value, "#,0.##"),
        };

    public string Counted(double count, string noun) => count == 1 ? $"1 {noun}" : $"{Units(count)} {noun}s";

    /// <summary>So many days, weeks or months.</summary>
    public string Periods(double? count) => Or(count, known => Counted(known, Calendar.Noun()));

    public string Period(DateOnly date) => Show.Period(Calendar, date);

    /// <summary>A period as a label on a chart's axis.</summary>
    public string Axis(double period) => Show.AxisPeriod(Calendar, period);

    /// <summary>A sentence of an order's reasons, with this shop's decimal mark and periods, and short dates.</summary>
    public string Words(string sentence)
    {
        static string ShortDate(Match iso) => Typed.Date(iso.Value) is { } date ? Show.Day(date) : iso.Value;

        string withDates = IsoDate().Replace(sentence, ShortDate);
        string withMarks = DecimalPoint().Replace(withDates, Format.Numbers.Marks.NumberDecimalSeparator);
        return WordPeriod().Replace(withMarks, Calendar.Noun());
    }

    private static string Or(double? value, Func<double, string> format) =>
        value is { } known ? format(known) : Show.Missing;

    [GeneratedRegex(@"(?<=^| )[0-9]{4}-[0-9]{2}-[0-9]{2}\b")]
    private static partial Regex IsoDate();

    // Only in a number that is a word by itself, so that a code such as A1.5 stays as it is.
    [GeneratedRegex(@"(?<=(^| )-?[0-9]+)\.(?=[0-9]+%?[.,]?( |$))")]
    private static partial Regex DecimalPoint();

    [GeneratedRegex(@"\bperiod(?=s?\b)")]
    private static partial Regex WordPeriod();
}

using PublicHoliday;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Planning.Announcing;

/// <summary>A country whose public holidays count as events.</summary>
/// <param name="Code">Its ISO 3166 code, in capitals.</param>
internal sealed record Country(string Code)
{
    private const string NoCountry = "none";

    // The library also knows Poland by a code that ISO does not.
    private const string NotIso = "PO";

    /// <summary>Stands for no holidays, which drops the country that a store has.</summary>
    public static Country None { get; } = new("");

    public static IEnumerable<string> Codes =>
        Enum.GetNames<PublicHolidayCountryCode>().Select(code => code.ToUpperInvariant()).Except([NotIso]).Order();

    /// <param name="text">A code such as DE, or "none".</param>
    /// <param name="source">The option or parameter that gave it.</param>
    public static Country Parse(string text, string source)
    {
        if (text.Equals(NoCountry, StringComparison.OrdinalIgnoreCase))
            return None;

        string code = text.Trim().ToUpperInvariant();
        if (Codes.Contains(code))
            return new(code);
        throw new InputException(
            source,
            $"the holidays of '{text}' are not known. Choose from {string.Join(", ", Codes)} and {NoCountry}, "
                + "or list them in events.csv."
        );
    }

    /// <summary>As <see cref="Parse"/> takes it.</summary>
    public override string ToString() => this == None ? NoCountry : Code;

    /// <summary>The holidays on their own dates, and not on the working days that make up for a weekend.</summary>
    public IEnumerable<NamedEvent> Holidays(int firstYear, int lastYear)
    {
        if (this == None)
            yield break;

        var code = Enum.Parse<PublicHolidayCountryCode>(Code, ignoreCase: true);
        IPublicHolidays calendar = PublicHolidayFactory.GetPublicHolidayForCountry(code);
        for (int year = firstYear; year <= lastYear; year++)
        {
            foreach (Holiday holiday in calendar.PublicHolidaysInformation(year).Where(each => each.IsPublic))
                yield return new(DateOnly.FromDateTime(holiday.HolidayDate), holiday.EnglishName, Location: "");
        }
    }
}

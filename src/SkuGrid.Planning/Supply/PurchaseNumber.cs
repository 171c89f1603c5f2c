using System.Globalization;
using System.Text.RegularExpressions;

namespace SkuGrid.Planning.Supply;

/// <summary>The number of a purchase order, such as PO-20251201-7. A replan keeps it.</summary>
/// <param name="Date">The first date of the period in which it is placed.</param>
/// <param name="Account">The number that the store has given its supplier and location.</param>
internal readonly partial record struct PurchaseNumber(DateOnly Date, int Account)
{
    private const string DateFormat = "yyyyMMdd";

    /// <summary>Null for any other text, such as the number of another system.</summary>
    public static PurchaseNumber? Parse(string text)
    {
        Match match = Pattern().Match(text);
        CultureInfo culture = CultureInfo.InvariantCulture;
        if (!DateOnly.TryParseExact(match.Groups["date"].Value, DateFormat, culture, default, out DateOnly date))
            return null;
        return new(date, int.Parse(match.Groups["account"].Value, culture));
    }

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"PO-{Date:yyyyMMdd}-{Account}");

    [GeneratedRegex(@"^PO-(?<date>[0-9]{8})-(?<account>[0-9]{1,9})\z", RegexOptions.IgnoreCase)]
    private static partial Regex Pattern();
}

using System.Globalization;
using SkuGrid.Planning.Announcing;

namespace SkuGrid.Files;

/// <summary>Reads the cell that names a promotion, where exports have many ways to say yes and no.</summary>
internal static class PromotionKind
{
    private const string None = "";

    private static readonly string[] Missing = ["na", "n/a", "#n/a", "<na>", "nan", "null", "nil", @"\n"];
    private static readonly string[] No = ["false", "no", "n", "f", "none", "off", "falsch", "nein", "faux", "non"];
    private static readonly string[] Ordinary = ["regular", "normal", "no promo", "no promotion"];
    private static readonly string[] Yes = ["true", "yes", "y", "t", "x", "on", "wahr", "ja", "vrai", "oui"];

    /// <returns>The kind in lower case; empty for no promotion.</returns>
    public static string Of(string cell)
    {
        if (NumberText.Readings(cell).OnlyValue is { } number)
            return OfNumber(number);

        string kind = cell.ToLowerInvariant();
        if (SaysNone(kind))
            return None;

        return Yes.Contains(kind) ? PromotionSpan.Flagged : kind;
    }

    // 2 and 2.0 are one kind.
    private static string OfNumber(double number) =>
        number switch
        {
            0 => None,
            1 => PromotionSpan.Flagged,
            _ => number.ToString(CultureInfo.InvariantCulture),
        };

    private static bool SaysNone(string text)
    {
        bool isPlaceholder = text.All(character => character is '-' or '–' or '—' or '.' or '?');
        return isPlaceholder
            || Missing.Contains(text)
            || No.Contains(text)
            || Ordinary.Contains(text.Replace('_', ' '));
    }
}

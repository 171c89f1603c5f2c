using System.Globalization;
using System.Text.RegularExpressions;

namespace SkuGrid.Files;

/// <summary>Numbers as people write them, whatever the machine's locale.</summary>
internal static partial class NumberText
{
    /// <summary>The value under each decimal mark; null under a mark with which the text is no number.</summary>
    public static (double? Point, double? Comma) Readings(string text)
    {
        if (text.Length is > 0 and < 16 && !text.AsSpan().ContainsAnyExceptInRange('0', '9'))
        {
            double whole = long.Parse(text, NumberStyles.None, CultureInfo.InvariantCulture);
            return (whole, whole);
        }

        if (text.Length is > 2 and < 16 && text.EndsWith(".0", StringComparison.Ordinal) && long.TryParse(text.AsSpan(..^2), NumberStyles.None, CultureInfo.InvariantCulture, out long exported))
            return (exported, null);

        string bare = Currency().Replace(text, "").Replace('\u2212', '-');
        bare = bare is ['(', .. var owed, ')'] ? "-" + owed : bare is [not '-', .., '-'] ? "-" + bare[..^1] : bare;
        return (WithPoint(bare), WithPoint(string.Concat(bare.Select(character => character switch { '.' => ',', ',' => '.', _ => character }))));
    }

    private static double? WithPoint(string text) =>
        Number().IsMatch(text) ? double.Parse(Grouping().Replace(text, ""), NumberStyles.Float, CultureInfo.InvariantCulture) : null;

    // Groups of three, or of two and then three as in India.
    [GeneratedRegex(@"^[+-]?(?:(?:[0-9]+|[1-9][0-9]{0,2}(?:[,'’\p{Zs}][0-9]{3})+|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3})(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?\z")]
    private static partial Regex Number();

    [GeneratedRegex(@"[,'’\p{Zs}]")]
    private static partial Regex Grouping();

    [GeneratedRegex(@"\s*\p{Sc}\s*")]
    private static partial Regex Currency();
}

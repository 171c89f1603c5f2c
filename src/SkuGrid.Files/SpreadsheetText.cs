namespace SkuGrid.Files;

/// <summary>Keeps text from being run as a formula when a CSV file is opened in a spreadsheet, by a leading apostrophe that reading takes off again.</summary>
internal static class SpreadsheetText
{
    public static string Escape(string text) => LooksLikeFormula(text) ? "'" + text : text;

    public static string Unescape(string cell) => cell switch
    {
        ['\'', ..] when LooksLikeFormula(cell) => cell[1..],
        _ => cell,
    };

    // Apostrophes in front count too, so that text which already has one survives the round trip.
    private static bool LooksLikeFormula(string text) => text.AsSpan().TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
}

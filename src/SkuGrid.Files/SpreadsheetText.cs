namespace SkuGrid.Files;

/// <summary>
/// Keeps text from being run as a formula when a CSV file is opened in a spreadsheet, by a leading apostrophe that
/// reading takes off again.
/// </summary>
internal static class SpreadsheetText
{
    public static string Escape(string text) => LooksLikeFormula(text) ? "'" + text : text;

    public static string Unescape(string cell) => cell.StartsWith('\'') && LooksLikeFormula(cell) ? cell[1..] : cell;

    private static bool LooksLikeFormula(string text)
    {
        // Apostrophes in front count too, so that text which already has one survives the round trip.
        ReadOnlySpan<char> bare = text.AsSpan().TrimStart('\'');
        return bare.Length > 0 && bare[0] is '=' or '+' or '-' or '@' or '\t' or '\r';
    }
}

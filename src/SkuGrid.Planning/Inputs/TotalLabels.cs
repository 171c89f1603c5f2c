namespace SkuGrid.Planning.Inputs;

/// <summary>
/// What reports call their rows of totals. An item may have such a code, but only if items.csv lists it.
/// </summary>
internal static class TotalLabels
{
    private const int Shortest = 3;
    private const int Longest = 13;

    // Setting this bit turns an ASCII capital into its small letter.
    private const int LowerCaseBit = 0x20;

    private static readonly HashSet<string> Labels = new(
        [
            "total",
            "totals",
            "grandtotal",
            "subtotal",
            "sum",
            "totaal",
            "eindtotaal",
            "totale",
            "summe",
            "somme",
            "gesamt",
            "gesamtsumme",
            "zwischensumme",
            "subtotaal",
            "ergebnis",
        ],
        StringComparer.OrdinalIgnoreCase
    );

    public static bool Is(string cell) =>
        CouldBe(cell) && Labels.Contains(string.Concat(cell.Where(char.IsLetterOrDigit)));

    /// <summary>As in "Dairy Total" or "Total for Dairy". A product may be called so too.</summary>
    public static bool IsSubtotal(string cell) =>
        cell.Split(' ') is [string first, .., string last] && (Is(first) || Is(last));

    // Spares nearly every row of a large file the look-up.
    private static bool CouldBe(string cell)
    {
        if (cell.Length is < Shortest or > Longest)
            return false;
        bool beginsLikeLabel = (cell[0] | LowerCaseBit) is 't' or 'g' or 's' or 'e' or 'z';
        return beginsLikeLabel && char.IsLetter(cell[2]) && !char.IsDigit(cell[^1]);
    }
}

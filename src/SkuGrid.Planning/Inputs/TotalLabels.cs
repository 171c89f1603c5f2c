namespace SkuGrid.Planning;

/// <summary>What reports call their rows of totals. An item may have such a code, but only if items.csv lists it.</summary>
internal static class TotalLabels
{
    private static readonly HashSet<string> Labels = new(["total", "totals", "grandtotal", "subtotal", "sum", "totaal", "eindtotaal", "totale", "summe", "somme", "gesamt"], StringComparer.OrdinalIgnoreCase);

    // The first tests spare nearly every row of a large file the last.
    public static bool Is(string cell) =>
        cell.Length is > 2 and < 14 && (cell[0] | 0x20) is 't' or 'g' or 's' or 'e' && char.IsLetter(cell[2]) && !char.IsDigit(cell[^1]) && Labels.Contains(string.Concat(cell.Where(char.IsLetterOrDigit)));

    /// <summary>As Excel labels the subtotal of a group.</summary>
    public static bool IsSubtotal(string cell) => cell.EndsWith(" Total", StringComparison.Ordinal);
}

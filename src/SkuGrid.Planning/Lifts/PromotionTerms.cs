namespace SkuGrid.Planning.Lifts;

/// <summary>What the logarithm of a period's lift is linear in. All are 0 in an ordinary period.</summary>
/// <param name="Promoted">The share of the period that is promoted.</param>
/// <param name="Cut">The logarithm of the usual price over the period's.</param>
/// <param name="Lately">The share of the last few days before it that were promoted.</param>
/// <param name="RivalCut">How much deeper than usual the prices of the rest of its group are cut.</param>
/// <param name="Kind">The kind of promotion.</param>
internal readonly record struct PromotionTerms(
    double Promoted,
    double Cut,
    double Lately,
    double RivalCut,
    string? Kind
)
{
    /// <summary>The terms that every SKU has. One for each kind of promotion follows them.</summary>
    public const int Common = 5;

    public const int RivalCutIndex = 4;

    /// <summary>Writes the terms in the order of the coefficients.</summary>
    /// <param name="row">Has room for the common terms and the kinds.</param>
    /// <param name="kinds">Those that have a coefficient of their own.</param>
    public void WriteTo(Span<double> row, string[] kinds)
    {
        row.Clear();
        row[0] = Promoted;
        row[1] = Cut;

        // Customers who have stocked up buy less, both after a promotion and while it goes on.
        row[2] = Lately * (1 - Promoted);
        row[3] = Lately * Promoted;
        row[RivalCutIndex] = RivalCut;

        int kind = Kind is null ? -1 : Array.IndexOf(kinds, Kind);
        if (kind >= 0)
            row[Common + kind] = Promoted;
    }
}

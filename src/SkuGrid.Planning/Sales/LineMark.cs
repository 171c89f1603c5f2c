namespace SkuGrid.Planning.Sales;

/// <summary>
/// What tells one till line of a day from another: its time and its receipt, packed so that marks sort by time. The
/// bits are stored.
/// </summary>
internal readonly record struct LineMark(long Bits)
{
    private const int ReceiptBits = 45;
    private const long ReceiptMask = (1L << ReceiptBits) - 1;

    /// <summary>Whether the line has neither a time nor a receipt.</summary>
    public bool IsBlank => Bits == 0;

    /// <summary>Since midnight; 0 where the line has no time.</summary>
    public int Seconds => (int)(Bits >> ReceiptBits);

    /// <param name="seconds">Since midnight; 0 for no time.</param>
    /// <param name="receipt">The receipt's number or id, or empty.</param>
    public static LineMark Of(int seconds, ReadOnlySpan<char> receipt)
    {
        // Reading the text as digits keeps consecutive receipts in order, and is the same in every process.
        const long Radix = 37;
        long number = 0;
        foreach (char character in receipt)
            number = (number * Radix + character) & ReceiptMask;
        return new(((long)seconds << ReceiptBits) | number);
    }
}

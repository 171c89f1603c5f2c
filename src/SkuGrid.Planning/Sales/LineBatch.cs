namespace SkuGrid.Planning.Sales;

/// <summary>
/// The till lines of one SKU and day that came in one file. Its first and last line are enough to know it again.
/// </summary>
/// <param name="Date">The day.</param>
/// <param name="Count">How many lines.</param>
/// <param name="First">The earliest.</param>
/// <param name="Last">The latest.</param>
/// <param name="Net">Their sum.</param>
internal readonly record struct LineBatch(DateOnly Date, int Count, LineMark First, LineMark Last, double Net)
{
    public LineBatch Plus(LineMark line, double quantity) =>
        new(Date, Count + 1, new(Math.Min(First.Bits, line.Bits)), new(Math.Max(Last.Bits, line.Bits)), Net + quantity);

    /// <summary>Whether the two hold some of the same lines.</summary>
    public bool Overlaps(LineBatch other)
    {
        if (Date != other.Date)
            return false;
        if (First == other.First || First == other.Last || Last == other.First || Last == other.Last)
            return true;

        // Receipts without a time need not be in order, so further lines may have pushed both ends outwards.
        bool isUntimed = Last.Seconds == 0;
        return isUntimed && (Outgrows(other) || other.Outgrows(this));
    }

    public bool Spans(LineBatch other) => First.Bits <= other.First.Bits && Last.Bits >= other.Last.Bits;

    private bool Outgrows(LineBatch other) => other.Count > 1 && Count >= other.Count + 2 && Spans(other);
}

namespace SkuGrid.Planning.Time;

/// <summary>
/// An immutable set of periods, one bit each: bit b of byte i stands for period 8 · (FirstByte + i) + b.
/// </summary>
internal sealed record PeriodSet(int FirstByte, byte[] Bits)
{
    private const int BitsInByte = 8;

    public static PeriodSet Empty { get; } = new(0, []);

    public bool Contains(Period period)
    {
        int index = ByteOf(period) - FirstByte;
        return index >= 0 && index < Bits.Length && (Bits[index] & MaskOf(period)) != 0;
    }

    public PeriodSet With(Period period, bool member)
    {
        if (Contains(period) == member)
            return this;
        if (Bits.Length == 0)
            return new(ByteOf(period), [MaskOf(period)]);

        int firstByte = Math.Min(FirstByte, ByteOf(period));
        int endByte = Math.Max(FirstByte + Bits.Length, ByteOf(period) + 1);
        byte[] bits = new byte[endByte - firstByte];
        Bits.CopyTo(bits, FirstByte - firstByte);
        bits[ByteOf(period) - firstByte] ^= MaskOf(period);
        return new(firstByte, bits);
    }

    /// <summary>Forgets whole bytes that lie before the period.</summary>
    public PeriodSet Since(Period period)
    {
        int oldBytes = ByteOf(period) - FirstByte;
        if (oldBytes <= 0)
            return this;
        return oldBytes >= Bits.Length ? Empty : new(ByteOf(period), Bits[oldBytes..]);
    }

    private static int ByteOf(Period period) => period.Number / BitsInByte;

    private static byte MaskOf(Period period) => (byte)(1 << (period.Number % BitsInByte));
}

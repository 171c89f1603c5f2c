namespace SkuGrid.Planning;

/// <summary>An immutable set of periods, one bit each: bit b of byte i stands for period 8 · (FirstByte + i) + b.</summary>
internal sealed record PeriodSet(int FirstByte, byte[] Bits)
{
    public static PeriodSet Empty { get; } = new(0, []);

    public bool Contains(int period) => period / 8 - FirstByte is var i && i >= 0 && i < Bits.Length && (Bits[i] >> period % 8 & 1) == 1;

    public PeriodSet With(int period, bool member)
    {
        if (Contains(period) == member)
            return this;
        int first = Bits.Length == 0 ? period / 8 : Math.Min(FirstByte, period / 8);
        byte[] bits = new byte[Math.Max(FirstByte + Bits.Length, period / 8 + 1) - first];
        Bits.CopyTo(bits, Bits.Length == 0 ? 0 : FirstByte - first);
        bits[period / 8 - first] ^= (byte)(1 << period % 8);
        return new(first, bits);
    }

    /// <summary>Forgets whole bytes that lie before the period.</summary>
    public PeriodSet Since(int period) => period / 8 - FirstByte is var old && old <= 0 ? this : old >= Bits.Length ? Empty : new(period / 8, Bits[old..]);
}

using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>
/// The stored form of 32 periods of one SKU's sales. Each entry is the days since the entry before (or since
/// 0001-01-01) as an unsigned LEB128, a byte of flags, and then the quantities that the flags announce.
/// </summary>
internal static class SalesBlock
{
    private const int Log2OfPeriodsPerBlock = 5;

    // An LEB128 has seven bits in each byte, lowest first, and the eighth says that more follow.
    private const int BitsInDigit = 7;
    private const int MoreFollows = 1 << BitsInDigit;

    // In bytes: the days, the flags, the units sold and those returned.
    private const int LongestEntry = 4 + 1 + 9 + 8;

    [Flags]
    private enum EntryFlags : byte
    {
        None = 0,
        HasSales = 1,

        /// <summary>It is known whether the SKU was in stock, and <see cref="InStock"/> tells.</summary>
        HasStockFlag = 2,
        InStock = 4,

        /// <summary>The units sold follow, as an LEB128.</summary>
        WholeSold = 8,

        /// <summary>The units sold follow, as a double.</summary>
        FractionSold = 16,

        /// <summary>The units returned come last, as a double.</summary>
        HasReturns = 32,
    }

    /// <summary>The number of the block that holds a period.</summary>
    public static int Of(Period period) => period.Number >> Log2OfPeriodsPerBlock;

    public static byte[] Encode(IReadOnlyList<SalesEntry> entries)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(LongestEntry * entries.Count);
        Span<byte> free = buffer;
        int previousDay = 0;
        for (int index = 0; index < entries.Count; index++)
        {
            SalesEntry entry = entries[index];
            EntryFlags flags = FlagsOf(entry);
            WriteWhole(ref free, entry.Date.DayNumber - previousDay);
            WriteWhole(ref free, (long)flags);
            if (flags.Has(EntryFlags.WholeSold))
                WriteWhole(ref free, (long)entry.Sold);
            if (flags.Has(EntryFlags.FractionSold))
                WriteDouble(ref free, entry.Sold);
            if (flags.Has(EntryFlags.HasReturns))
                WriteDouble(ref free, entry.Returned);
            previousDay = entry.Date.DayNumber;
        }

        byte[] block = buffer[..^free.Length];
        ArrayPool<byte>.Shared.Return(buffer);
        return block;
    }

    /// <summary>Appends the block's entries to a list.</summary>
    public static void Decode(ReadOnlySpan<byte> block, List<SalesEntry> entries)
    {
        int day = 0;
        while (!block.IsEmpty)
        {
            day += (int)ReadWhole(ref block);
            var flags = (EntryFlags)ReadWhole(ref block);
            double sold = flags.Has(EntryFlags.WholeSold) ? ReadWhole(ref block) : 0;
            if (flags.Has(EntryFlags.FractionSold))
                sold = ReadDouble(ref block);
            double returned = flags.Has(EntryFlags.HasReturns) ? ReadDouble(ref block) : 0;
            bool? inStock = flags.Has(EntryFlags.HasStockFlag) ? flags.Has(EntryFlags.InStock) : null;
            entries.Add(new(DateOnly.FromDayNumber(day), flags.Has(EntryFlags.HasSales), inStock, sold, returned));
        }
    }

    private static EntryFlags FlagsOf(SalesEntry entry)
    {
        EntryFlags flags = EntryFlags.None;
        if (entry.HasSales)
            flags |= EntryFlags.HasSales;
        if (entry.InStock is not null)
            flags |= EntryFlags.HasStockFlag;
        if (entry.InStock is true)
            flags |= EntryFlags.InStock;
        if (entry.Sold != 0)
            flags |= double.IsInteger(entry.Sold) ? EntryFlags.WholeSold : EntryFlags.FractionSold;
        if (entry.Returned > 0)
            flags |= EntryFlags.HasReturns;
        return flags;
    }

    private static void WriteWhole(ref Span<byte> free, long number)
    {
        for (; number >= MoreFollows; number >>= BitsInDigit)
        {
            free[0] = (byte)((number % MoreFollows) | MoreFollows);
            free = free[1..];
        }

        free[0] = (byte)number;
        free = free[1..];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long ReadWhole(ref ReadOnlySpan<byte> unread)
    {
        long number = 0;
        for (int shift = 0; ; shift += BitsInDigit)
        {
            byte digit = unread[0];
            unread = unread[1..];
            number |= (long)(digit % MoreFollows) << shift;
            if (digit < MoreFollows)
                return number;
        }
    }

    private static void WriteDouble(ref Span<byte> free, double number)
    {
        BinaryPrimitives.WriteDoubleLittleEndian(free, number);
        free = free[sizeof(double)..];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ReadDouble(ref ReadOnlySpan<byte> unread)
    {
        double number = BinaryPrimitives.ReadDoubleLittleEndian(unread);
        unread = unread[sizeof(double)..];
        return number;
    }

    private static bool Has(this EntryFlags flags, EntryFlags flag) => (flags & flag) != 0;
}

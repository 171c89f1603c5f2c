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

    public static byte[] Encode(IEnumerable<SalesEntry> entries)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        int previousDay = 0;
        foreach (SalesEntry entry in entries)
        {
            EntryFlags flags = FlagsOf(entry);
            writer.Write7BitEncodedInt(entry.Date.DayNumber - previousDay);
            writer.Write((byte)flags);
            if (flags.Has(EntryFlags.WholeSold))
                writer.Write7BitEncodedInt64((long)entry.Sold);
            if (flags.Has(EntryFlags.FractionSold))
                writer.Write(entry.Sold);
            if (flags.Has(EntryFlags.HasReturns))
                writer.Write(entry.Returned);
            previousDay = entry.Date.DayNumber;
        }

        return stream.ToArray();
    }

    /// <summary>Appends the block's entries to a list.</summary>
    public static void Decode(byte[] block, List<SalesEntry> entries)
    {
        using var reader = new BinaryReader(new MemoryStream(block));
        int day = 0;
        while (reader.BaseStream.Position < block.Length)
        {
            day += reader.Read7BitEncodedInt();
            var flags = (EntryFlags)reader.ReadByte();
            DateOnly date = DateOnly.FromDayNumber(day);
            bool? inStock = flags.Has(EntryFlags.HasStockFlag) ? flags.Has(EntryFlags.InStock) : null;
            double sold = ReadSold(reader, flags);
            double returned = flags.Has(EntryFlags.HasReturns) ? reader.ReadDouble() : 0;
            entries.Add(new SalesEntry(date, flags.Has(EntryFlags.HasSales), inStock, sold, returned));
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

    private static double ReadSold(BinaryReader reader, EntryFlags flags)
    {
        if (flags.Has(EntryFlags.WholeSold))
            return reader.Read7BitEncodedInt64();
        return flags.Has(EntryFlags.FractionSold) ? reader.ReadDouble() : 0;
    }

    private static bool Has(this EntryFlags flags, EntryFlags flag) => (flags & flag) != 0;
}

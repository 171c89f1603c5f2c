using SkuGrid.Planning;

namespace SkuGrid.Storage;

/// <summary>
/// The stored form of 32 periods of one SKU's sales. Each entry is the days since the entry before (or since
/// 0001-01-01) as an unsigned LEB128, a byte of flags, and then the quantities that the flags announce.
/// </summary>
internal static class SalesBlock
{
    private const int HasSales = 1, HasFlag = 2, InStock = 4, WholeSold = 8, FractionSold = 16, HasReturns = 32;

    public static int Of(int period) => period >> 5;

    public static byte[] Encode(IEnumerable<SalesEntry> entries)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        int day = 0;
        foreach (SalesEntry entry in entries)
        {
            int sold = entry.Sold == 0 ? 0 : double.IsInteger(entry.Sold) ? WholeSold : FractionSold;
            writer.Write7BitEncodedInt(entry.Date.DayNumber - day);
            writer.Write((byte)((entry.HasSales ? HasSales : 0) | entry.InStock switch { null => 0, true => HasFlag | InStock, false => HasFlag } | sold | (entry.Returned > 0 ? HasReturns : 0)));
            if (sold == WholeSold)
                writer.Write7BitEncodedInt64((long)entry.Sold);
            if (sold == FractionSold)
                writer.Write(entry.Sold);
            if (entry.Returned > 0)
                writer.Write(entry.Returned);
            day = entry.Date.DayNumber;
        }

        return stream.ToArray();
    }

    public static void Decode(byte[] block, List<SalesEntry> entries)
    {
        using var reader = new BinaryReader(new MemoryStream(block));
        for (int day = 0; reader.BaseStream.Position < block.Length;)
        {
            day += reader.Read7BitEncodedInt();
            int flags = reader.ReadByte();
            entries.Add(new(
                DateOnly.FromDayNumber(day),
                (flags & HasSales) != 0,
                (flags & HasFlag) == 0 ? null : (flags & InStock) != 0,
                (flags & WholeSold) != 0 ? reader.Read7BitEncodedInt64() : (flags & FractionSold) != 0 ? reader.ReadDouble() : 0,
                (flags & HasReturns) != 0 ? reader.ReadDouble() : 0));
        }
    }
}

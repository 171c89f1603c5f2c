using MessagePack;
using SkuGrid.Planning.Booking;

namespace SkuGrid.Storage;

[MessagePackObject]
internal sealed record StoredShelf(
    [property: Key(0)] int First,
    [property: Key(1)] double[] Opening,
    [property: Key(2)] double[] Arrived,
    [property: Key(3)] string[] Books,
    [property: Key(4)] StoredPeriodSet SoldOut,
    [property: Key(5)] int? FirstCount,
    [property: Key(6)] StoredAges?[]? Ages = null,
    [property: Key(7)] double? Wasted = null,
    [property: Key(8)] int? LastChecked = null
)
{
    public static StoredShelf Of(Shelf shelf) =>
        new(
            shelf.First.Number,
            shelf.Opening,
            shelf.Arrived,
            Array.ConvertAll(shelf.Basis, StoredNames.StockBases.Name),
            new(shelf.SoldOut.FirstByte, shelf.SoldOut.Bits),
            shelf.FirstCount?.Number,
            shelf.Ages.Length > 0 ? Array.ConvertAll(shelf.Ages, StoredAges.Of) : null,
            shelf.Wasted > 0 ? shelf.Wasted : null,
            shelf.LastChecked?.Number
        );

    public Shelf ToShelf() =>
        new(
            new(First),
            Opening,
            Arrived,
            Array.ConvertAll(Books, StoredNames.StockBases.Member),
            new(SoldOut.FirstByte, SoldOut.Bits),
            FirstCount.AsPeriod()
        )
        {
            Ages = Array.ConvertAll(Ages ?? [], entry => entry?.ToEntry()),
            Wasted = Wasted ?? 0,
            LastChecked = LastChecked.AsPeriod(),
        };
}

[MessagePackObject]
internal sealed record StoredAges([property: Key(0)] StoredLot[] Lots, [property: Key(1)] double Unreported)
{
    public static StoredAges? Of(AgeEntry? entry) =>
        entry is null ? null : new(Array.ConvertAll(entry.Lots, StoredLot.Of), entry.Unreported);

    public AgeEntry ToEntry() => new(Array.ConvertAll(Lots, lot => lot.ToLot()), Unreported);
}

[MessagePackObject]
internal sealed record StoredLot(
    [property: Key(0)] int Came,
    [property: Key(1)] double Quantity,
    [property: Key(2)] int? Dated
)
{
    public static StoredLot Of(StockLot lot) => new(lot.Came.Number, lot.Quantity, lot.Dated?.Number);

    public StockLot ToLot() => new(new(Came), Quantity, Dated.AsPeriod());
}

/// <summary>Bit b of byte i stands for period 8 · (FirstByte + i) + b.</summary>
[MessagePackObject]
internal sealed record StoredPeriodSet([property: Key(0)] int FirstByte, [property: Key(1)] byte[] Bits);

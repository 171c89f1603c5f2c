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
    [property: Key(5)] int? FirstCount
)
{
    public static StoredShelf Of(Shelf shelf) =>
        new(
            shelf.First.Number,
            shelf.Opening,
            shelf.Arrived,
            Array.ConvertAll(shelf.Basis, StoredNames.StockBases.Name),
            new(shelf.SoldOut.FirstByte, shelf.SoldOut.Bits),
            shelf.FirstCount?.Number
        );

    public Shelf ToShelf() =>
        new(
            new(First),
            Opening,
            Arrived,
            Array.ConvertAll(Books, StoredNames.StockBases.Member),
            new(SoldOut.FirstByte, SoldOut.Bits),
            FirstCount.AsPeriod()
        );
}

/// <summary>Bit b of byte i stands for period 8 · (FirstByte + i) + b.</summary>
[MessagePackObject]
internal sealed record StoredPeriodSet([property: Key(0)] int FirstByte, [property: Key(1)] byte[] Bits);

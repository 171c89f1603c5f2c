using SkuGrid.Planning.Booking;

namespace SkuGrid.Storage;

internal sealed record StoredShelf(
    int First,
    double[] Opening,
    double[] Arrived,
    string[] Books,
    StoredPeriodSet SoldOut,
    int? FirstCount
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
internal sealed record StoredPeriodSet(int FirstByte, byte[] Bits);

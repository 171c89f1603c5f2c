using SkuGrid.Planning.Items;

namespace SkuGrid.Planning.Supply;

/// <summary>A supplier and the location that it delivers to. Each has at most one purchase order in a period.</summary>
internal readonly record struct Account(string Supplier, string Location) : IComparable<Account>
{
    public static Account Of(Item item) => new(item.Supplier, item.Id.Location);

    public int CompareTo(Account other)
    {
        int bySupplier = string.CompareOrdinal(Supplier, other.Supplier);
        return bySupplier != 0 ? bySupplier : string.CompareOrdinal(Location, other.Location);
    }

    public override string ToString()
    {
        string supplier = Supplier.Length == 0 ? "no supplier" : Supplier;
        return Location.Length == 0 ? supplier : $"{supplier} for {Location}";
    }
}

using CsCheck;
using SkuGrid.Planning.Sales;

namespace SkuGrid.Tests.Planning;

public sealed class SalesListTests
{
    [Fact]
    public void It_holds_what_a_plain_list_would_whether_or_not_the_entries_are_small()
    {
        static Gen<T> Mostly<T>(Gen<T> usual, params T[] edges) => Gen.Frequency((30, usual), (1, Seeded.OneOf(edges)));
        Gen<DateOnly> date = Mostly(
            Gen.Int[0, 1000].Select(new DateOnly(2024, 1, 1).AddDays),
            new(1949, 12, 31),
            new(1950, 1, 1),
            new(2129, 6, 6),
            new(2129, 6, 7)
        );
        Gen<double> sold = Mostly(Gen.Int[0, 3].Select(units => (double)units), 4095, 4096, 0.5, -2, 1e9);
        Gen<double> returned = Mostly(Gen.Const(0.0), 1, 4095, 4096, 0.25);
        Gen<SalesEntry> entry = Gen.Select(
            date,
            Gen.Bool,
            Gen.Bool.Nullable(),
            sold,
            returned,
            (on, hasSales, inStock, units, back) => new SalesEntry(on, hasSales, inStock, units, back)
        );

        Gen.Select(entry, Gen.Int[0, 100], Gen.Bool)
            .Array[0, 20]
            .ForAll(1000, edits =>
            {
                List<SalesEntry> plain = [];
                SalesList list = [];
                foreach ((SalesEntry next, int place, bool replaces) in edits)
                {
                    int at = place % (plain.Count + 1);
                    if (replaces && at < plain.Count)
                    {
                        plain[at] = next;
                        list[at] = next;
                    }
                    else
                    {
                        plain.Insert(at, next);
                        list.Insert(at, next);
                    }
                }

                Assert.Equal(plain, list);
                plain.Reverse();
                list.Reverse();
                plain.RemoveAll(each => each.Sold == 1);
                list.RemoveAll(each => each.Sold == 1);
                Assert.Equal(plain, list.ToArray());
            });
    }
}

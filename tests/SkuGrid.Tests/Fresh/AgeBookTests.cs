using CsCheck;
using SkuGrid.Inventory;
using SkuGrid.Planning.Backtests;
using SkuGrid.Planning.Booking;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;
using static SkuGrid.Tests.Fresh.Dairy;

namespace SkuGrid.Tests.Fresh;

/// <summary>The stock of fresh goods by age: in the books, and on the shelves of a replay.</summary>
public sealed class AgeBookTests : IDisposable
{
    private readonly Workspace work = new();
    private readonly Dairy shop;

    public AgeBookTests() => shop = new(work);

    public void Dispose() => work.Dispose();

    [Fact]
    public void Every_unit_received_is_sold_thrown_away_or_still_on_the_shelf()
    {
        double allWasted = 0;
        Gen.Select(
                Gen.Int[1, 25],
                Seeded.OneOf(0, 0.35, 0.6, 1),
                Gen.Bool,
                Gen.Select(Gen.Int[0, 30], Gen.Int[0, 25]).Array[1, 70]
            )
            .ForAll(300, given =>
            {
                (int life, double share, bool divisible, (int Delivered, int Wanted)[] days) = given;
                double unit = divisible ? 0.137 : 1;
                var item = new Item
                {
                    Id = new("A", ""),
                    GoalKind = GoalKind.LostSaleCost,
                    ShelfLife = life,
                    FifoShare = share,
                    Divisible = divisible,
                };
                var shelf = new ReplayShelf(item);
                Period today = new(739_000);
                Shelf book = ShelfBooking.Advance(
                    new(item, PeriodCalendar.Daily, today),
                    Shelf.Empty,
                    null,
                    [],
                    new([], new(today, []), 0)
                );
                (double received, double sold, double wastedByBook) = (0, 0, 0);
                foreach ((int delivered, int wanted) in days)
                {
                    var demand = new Observation(Trading.Open, null, wanted * unit, 0);
                    (Observation sales, _) = shelf.Step(
                        today,
                        new OpenOrder(today, delivered * unit),
                        demand,
                        counted: true
                    );
                    List<Arrival> arrivals = [new(today, delivered * unit)];
                    book = ShelfBooking.Advance(
                        new(item, PeriodCalendar.Daily, today + 1),
                        book,
                        today,
                        arrivals,
                        new([], new(today, [sales]), 0)
                    );
                    today++;
                    received += delivered * unit;
                    sold += sales.Sold;
                    wastedByBook += book.Wasted;

                    Assert.Equal(received, sold + shelf.Wasted + shelf.OnHand, 1e-4);
                    Assert.Equal(received, sold + wastedByBook + book.OnHand(item), 1e-4);
                    Assert.Equal(book.OnHand(item), book.Lots().Sum(lot => lot.Quantity), 1e-4);
                    Assert.All(book.Lots(), lot => Assert.InRange(lot.Expires(life) - today, 1, life - 1));

                    // A book tells only so many lots apart.
                    if (life <= 16)
                        Assert.Equal(shelf.OnHand, book.OnHand(item), 1e-4);
                }

                allWasted += shelf.Wasted;
            });
        Assert.True(allWasted > 1000);
    }

    [Theory]
    [InlineData("1", 20, 0)]
    [InlineData("0", 10, 10)]
    [InlineData("50%", 15, 5)]
    public async Task Customers_take_the_oldest_or_the_freshest_and_what_is_left_of_a_lot_expires(
        string share,
        int left,
        int expired
    )
    {
        await shop.Start(Items($"fifo_share={share}"), Lots((10, LastDay: 0), (20, LastDay: 3)));
        Outcome next = await shop.Next(1, sold: 10);

        Assert.Equal(left, next.Number("on_hand"));
        Assert.Equal(expired > 0, next.Output.Contains($"{expired} expired or were thrown away"));
    }

    [Fact]
    public async Task A_lot_that_is_past_its_date_is_not_stock_and_one_without_a_date_is()
    {
        Outcome plan = await shop.Start(
            ("stock.csv", $"sku,on_hand,expires\nMILK,7,{Iso(-1)}\nMILK,5,{Iso(0)}\nMILK,3,\n")
        );
        Assert.Equal(8, plan.Number("on_hand"));
    }

    [Theory]
    [InlineData("Best before", "2025-04-27", 5)]
    [InlineData("Best before", "04/2025", 12)]
    [InlineData("expires", "27.04.2025", 5)]
    public async Task An_exports_own_expiry_dates_are_used_where_they_are_beyond_doubt(
        string header,
        string past,
        int onHand
    )
    {
        Outcome plan = await shop.Start(("stock.csv", $"sku,on_hand,{header}\nMILK,7,{past}\nMILK,5,\n"));

        Assert.Equal(onHand, plan.Number("on_hand"));
        Assert.Equal(onHand == 12, plan.Errors.Contains("--column expires="));
    }

    [Theory]
    [InlineData(-4, 25)]
    [InlineData(-3, 0)]
    [InlineData(-1, 25)]
    public async Task A_count_without_dates_takes_its_ages_from_the_receipts(int receivedOn, int left)
    {
        // Goods from four days ago would have expired, so the count must be of others, of unknown age.
        await shop.Start(Stock(30), ("receipts.csv", $"date,sku,quantity\n{Iso(receivedOn)},MILK,30\n"));
        Outcome next = await shop.Next(1, sold: 5);

        Assert.Equal(left, next.Number("on_hand"));
    }

    [Fact]
    public async Task What_a_count_misses_was_the_oldest()
    {
        await shop.Start(
            Lots((20, LastDay: 1), (20, LastDay: 3)),
            ("overrides.csv", $"date,sku,quantity\n{Iso(0)},MILK,0\n")
        );
        await shop.Next(1, sold: 5, Stock(22));

        Assert.Equal(20, (await shop.Next(2, sold: 1)).Number("on_hand"));
    }

    [Theory]
    [InlineData(0, 6, 19)]
    [InlineData(1, 6, 19)]
    [InlineData(1, 9, 16)]
    [InlineData(0, 9, 16)]
    public async Task Waste_that_is_reported_leaves_the_books_once(int day, int units, int left)
    {
        // Six of the older lot expire on the first night.
        await shop.Start(Lots((10, LastDay: 0), (30, LastDay: 3)));
        await shop.Next(1, sold: 4, day == 0 ? [Waste(day, units)] : []);
        Outcome third = await shop.Next(2, sold: 11, Waste(day, units));

        Assert.Equal(left, third.Number("on_hand"));
    }

    [Fact]
    public async Task Waste_of_goods_that_keep_comes_off_their_stock_even_if_it_is_reported_late()
    {
        await shop.Start(Items("shelf_life="), Stock(100));
        await shop.Next(1, sold: 10);

        Assert.Equal(73, (await shop.Next(2, sold: 10, Waste(day: 0, units: 7))).Number("on_hand"));
    }

    [Fact]
    public async Task Corrected_sales_reach_the_ages_and_a_replan_books_the_same()
    {
        await shop.Start(Lots((10, LastDay: 0), (30, LastDay: 3)));
        Outcome second = await shop.Next(1, sold: 4);
        Assert.Equal(second.Output, await shop.Plan(work.Folder(Items()), "--replan").Output());

        Outcome corrected = await shop.Plan(work.Folder(Workspace.SalesFile($"{Iso(0)},MILK,13\n")), "--replan");
        Assert.Equal((30, 27), (second.Number("on_hand"), corrected.Number("on_hand")));
    }

    [Fact]
    public async Task A_shelf_that_is_found_empty_empties_the_books_of_fresh_goods_only()
    {
        (string, string) soldOut = ("sales.csv", $"date,sku,quantity,in_stock\n{Iso(0)},MILK,10,false\n");
        var keeps = new Dairy(work);
        await shop.Start(Lots((30, LastDay: 3)));
        await keeps.Start(Items("shelf_life="), Stock(30));

        Assert.Equal(0, (await shop.Next(1, sold: 10, soldOut)).Number("on_hand"));
        Assert.Equal(20, (await keeps.Next(1, sold: 10, soldOut)).Number("on_hand"));
    }

    [Fact]
    public async Task Fresh_goods_that_nobody_checks_get_a_warning_until_somebody_does()
    {
        const string Warning = "have long had no count or report of waste";
        await shop.Start(Items("shelf_life=2"));
        for (int day = 1; day <= 7; day++)
            Assert.Equal(day == 7, (await shop.Next(day, sold: 10).Succeeded()).Errors.Contains(Warning));

        Assert.DoesNotContain(Warning, (await shop.Next(8, sold: 10, Waste(day: 7, units: 0)).Succeeded()).Errors);
    }

    [Fact]
    public void Books_of_fresh_goods_that_sales_have_exceeded_show_the_next_sell_out()
    {
        bool SeesSellOut(int? life)
        {
            var item = new Item
            {
                Id = new("A", ""),
                GoalKind = GoalKind.LostSaleCost,
                ShelfLife = life,
            };
            Period first = new(739_000);
            Observation Sold(int units) => new(Trading.Open, null, units, 0);
            var news = new ShelfNews([new(first, OnHand: 1)], new(first, [Sold(2), Sold(5)]), UsualSales: 0);
            Shelf book = ShelfBooking.Advance(
                new(item, PeriodCalendar.Daily, first + 2),
                Shelf.Empty,
                first,
                [new(first + 1, 5)],
                news
            );
            return book.SoldOut.Contains(first + 1);
        }

        Assert.Equal((true, false), (SeesSellOut(life: 2), SeesSellOut(life: null)));
    }

    [Fact]
    public async Task Dates_that_look_like_slips_and_large_write_offs_are_warned_of()
    {
        Outcome first = await shop.Start(Lots((5, LastDay: -365), (5, LastDay: 365), (90, LastDay: 0)));
        Outcome next = await shop.Next(1, sold: 10, Waste(day: 365, units: 1));

        Assert.Contains("past their date", first.Errors);
        Assert.Contains("Is a date mistyped?", first.Errors);
        Assert.Contains("dated over 28 periods", next.Errors);
        Assert.Contains("lost several periods' sales as waste", next.Errors);
    }

    [Fact]
    public async Task New_dates_for_the_same_count_are_news()
    {
        await shop.Start(Lots((30, LastDay: 3)));
        Outcome replanned = await shop.Plan(shop.Folder(Lots((30, LastDay: -1))), "--replan");

        Assert.Equal(0, replanned.Number("on_hand"));
    }
}

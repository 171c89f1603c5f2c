using SkuGrid.Planning.Booking;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Tests.Planning;

/// <summary>Each way in which goods are known to arrive, alone. Day 10 is planned, and day 9 was before it.</summary>
public sealed class ArrivalTests
{
    private static readonly Period Today = Shop.Period(10);
    private static readonly Period Yesterday = Shop.Period(9);

    private static readonly OpenOrder DueYesterday = Shop.OnOrder(12, dueDay: 9);
    private static readonly OpenOrder DueToday = Shop.OnOrder(5, dueDay: 10);

    [Fact]
    public void Without_word_an_order_has_arrived_once_its_period_is_over()
    {
        Arrivals arrivals = ArrivalsWhenDue.Book([DueYesterday, Shop.OnOrder(3, dueDay: 9), DueToday], Today);

        Assert.Equal([new Arrival(Yesterday, 15)], arrivals.Arrived);
        Assert.Equal([DueToday], arrivals.StillOpen);
    }

    [Theory]
    [InlineData(12, 9, 0)] // It is overdue.
    [InlineData(4, 9, 8)] // A part is.
    [InlineData(12, 13, 0)] // It is postponed as a whole.
    [InlineData(4, 13, 8)] // A part is.
    [InlineData(20, 13, 12)] // That is another order.
    public void An_order_of_12_has_arrived_unless_the_list_still_shows_it(double listed, int dueDay, double arrived)
    {
        OpenOrder[] list = [DueToday, Shop.OnOrder(listed, dueDay)];
        Arrivals arrivals = ArrivalsByList.Book([DueYesterday, DueToday], list, Today);

        Assert.Equal(arrived, arrivals.Arrived.Sum(arrival => arrival.Quantity));
        Assert.Equal(list, arrivals.StillOpen);
    }

    [Theory]
    [InlineData(0, 17)]
    [InlineData(8, 9)]
    [InlineData(12, 5)]
    [InlineData(15, 5)] // The excess settles nothing more.
    public void A_receipt_goes_on_the_shelf_and_settles_what_was_due(double received, double stillOpen)
    {
        var receipt = new Receipt(Shop.Start.AddDays(9), Yesterday, Known: Yesterday, received);
        Arrivals arrivals = UnderReceipts([receipt]).Book([DueYesterday, DueToday], Shelf.Empty);

        Assert.Equal(received, arrivals.Arrived.Sum(arrival => arrival.Quantity));
        Assert.Equal(stillOpen, arrivals.StillOpen.Sum(order => order.Quantity));
    }

    [Fact]
    public void Under_receipts_an_order_is_given_up_when_over_a_week_late()
    {
        OpenOrder weekLate = Shop.OnOrder(7, dueDay: 3);
        Arrivals arrivals = UnderReceipts([]).Book([Shop.OnOrder(8, dueDay: 2), weekLate], Shelf.Empty);

        Assert.Equal(8, arrivals.GivenUp);
        Assert.Equal([weekLate], arrivals.StillOpen);
        Assert.Empty(arrivals.Arrived);
    }

    private static ArrivalsByReceipt UnderReceipts(Receipt[] receipts)
    {
        var now = new SkuPeriod(Shop.Usual, PeriodCalendar.Daily, Today);
        var pipeline = new Pipeline { PreviousTick = Yesterday, ReceiptedSince = Shop.Period(0) };
        return ArrivalsByReceipt.Prepare(now, pipeline, new(receipts, Listed: null, [], []));
    }
}

using SkuGrid.Inventory;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;

namespace SkuGrid.Tests.Planning;

public class AlertTests
{
    private static readonly Item Item = Shop.Usual with { LeadTime = 2 };

    [Fact]
    public void A_shelf_that_runs_empty_before_an_order_can_arrive_has_its_lost_sales_at_stake()
    {
        Order order = new Shop(Item, _ => 10).Tick(count: 5);
        Assert.Equal((Alert.Stockout, 15 * 19), (order.Alert, order.AtStake));
    }

    [Fact]
    public void Under_a_service_target_the_margin_is_at_stake()
    {
        Item milk = Item with { GoalKind = GoalKind.FillRate, GoalValue = 0.97, UnitCost = 1, Price = 1.5 };
        Assert.Equal(15 * 0.5, new Shop(milk, _ => 10).Tick(count: 5).AtStake);
    }

    [Theory]
    [InlineData(30, null)]
    [InlineData(500, "Overstock")]
    public void Stock_is_flagged_only_far_beyond_the_need(double count, string? alert)
    {
        Order order = new Shop(Item, _ => 10, sd: 2).Tick(count);
        Assert.Equal(alert, order.Alert?.ToString());
    }

    [Fact]
    public void A_late_delivery_is_named_before_what_it_causes()
    {
        Order order = new Shop(Item, _ => 10).Tick(count: 0, [Shop.OnOrder(5, dueDay: -2)]);
        Assert.Equal(Alert.Overdue, order.Alert);
    }

    [Theory]
    [InlineData(20, null)]
    [InlineData(45, "DemandUp")]
    [InlineData(6, "DemandDown")]
    [InlineData(0, "NoSales")]
    public void A_sudden_change_in_sales_is_flagged(double sales, string? alert)
    {
        const int DayOfChange = 40;
        double DemandOn(int day) => day < DayOfChange ? 18 + day * 3 % 5 : sales;

        var shop = new Shop(Item, _ => 20, sd: 3);
        Order[] orders = [.. Enumerable.Range(0, 44).Select(day => shop.Tick(count: 100, open: [], DemandOn(day)))];

        // A tick sees the sales of the day before.
        Order[] before = orders[10..(DayOfChange + 1)];
        Order[] after = orders[(DayOfChange + 1)..];
        Assert.All(before, order => Assert.Null(order.Alert));
        Assert.Equal(alert, after.LastOrDefault(order => order.Alert is not null)?.Alert.ToString());
    }
}

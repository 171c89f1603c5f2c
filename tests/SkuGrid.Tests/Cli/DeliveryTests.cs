using static SkuGrid.Tests.Cli.MarchStore;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Cli;

/// <summary>Receipts, closures and stock, on a <see cref="MarchStore"/>.</summary>
public sealed class DeliveryTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData(120, 120, 0, 0)]
    [InlineData(60, 60, 40, 0)]
    public async Task An_excess_delivery_leaves_nothing_on_order_and_a_short_one_its_rest(
        int received,
        int onHand,
        int inTransit,
        int order
    )
    {
        MarchStore march = await Start(work);
        Assert.Equal((onHand, inTransit, order), Figures(await march.Plan(13, Received(12, received))));
    }

    [Theory]
    [InlineData(100, false, 0)]
    [InlineData(100, true, 0)]
    [InlineData(60, false, 40)]
    public async Task A_first_receipt_for_a_late_order_does_not_bring_it_twice(
        int received,
        bool counted,
        int inTransit
    )
    {
        MarchStore march = await Start(work);
        await march.Plan(13, counted ? [("stock.csv", "sku,on_hand\nA,0\n")] : []);
        await march.Plan(13, counted ? [Override(13, "0")] : []);
        Assert.Equal((received, inTransit, 0), Figures(await march.Plan(14, Received(13, received))));
        Assert.Equal((received, inTransit, 0), Figures(await march.Replan(14)));
    }

    [Fact]
    public async Task Receipts_that_come_with_the_first_plan_make_later_goods_wait_for_theirs()
    {
        await work.Plan(work.Folder(Items, SalesFile(Sales("A", "2025-03-08", 5, 5)), Received(8, 10)));
        Outcome later = await new MarchStore(work, work.Store).Plan(13, Received(8, 1));
        Assert.Equal(100, later.Number("overdue"));
    }

    [Theory]
    [InlineData(100, 10, 90)]
    [InlineData(1000, 100, 0)]
    [InlineData(120, 70, 30)]
    public async Task A_corrected_receipt_leaves_on_order_what_the_right_one_would(int wrong, int right, int inTransit)
    {
        MarchStore march = await Start(work);
        await march.Plan(13, Received(12, wrong));
        Assert.Equal((right, inTransit, 0), Figures(await march.Plan(14, Received(12, right))));
        Assert.Equal((right, inTransit, 0), Figures(await march.Replan(14)));
    }

    // Orders of 100 and 30 are due on the 12th and the 15th, and a receipt is mended a day after it was booked.
    [Theory]
    [InlineData("2025-03-12,A,104", 104, 30, 0)]
    [InlineData("2025-03-12,A,0\n2025-03-11,A,100", 100, 30, 0)]
    [InlineData("2025-03-12,A,0", 0, 130, 100)]
    public async Task A_correction_settles_the_orders_that_the_right_receipt_would(
        string right,
        int onHand,
        int inTransit,
        int overdue
    )
    {
        MarchStore march = await Start(work);
        await march.Plan(13, Received(12, 100));
        await march.Plan(13, Override(13, "30"));
        Outcome mended = await march.Plan(14, ("receipts.csv", "date,sku,quantity\n" + right));
        Assert.Equal(onHand, mended.Number("on_hand"));
        Assert.Equal(inTransit, mended.Number("in_transit"));
        Assert.Equal(overdue, mended.Number("overdue"));
    }

    [Fact]
    public async Task An_early_receipt_that_is_taken_back_leaves_its_order_due_when_it_was()
    {
        MarchStore march = await Start(work);
        await march.Plan(11, Received(10, 100));
        Outcome mended = await march.Plan(12, Received(10, 0));
        Assert.Equal((0, 100, 0), Figures(mended));
        Assert.Equal(0, mended.Number("overdue"));
    }

    [Theory]
    [InlineData(15, 100, 200)]
    [InlineData(17, 200, 200)]
    public async Task A_first_receipt_goes_to_the_orders_nearest_to_it(int day, int received, int onHand)
    {
        MarchStore march = await Start(work);
        await march.Plan(14, Override(14, "100"));
        await march.Plan(day);
        Assert.Equal((onHand, 0, 0), Figures(await march.Plan(day + 1, Received(day, received))));
    }

    // Orders of 100 and of another quantity are due on the 12th and the 13th, and come on the 14th and the 15th.
    [Theory]
    [InlineData(30)]
    [InlineData(100)]
    public async Task Several_orders_that_are_late_when_receipts_begin_each_come_once(int second)
    {
        MarchStore march = await Start(work);
        await march.Plan(11, Override(11, $"{second}"));
        await march.Plan(14);
        await march.Plan(15, Received(14, 100));
        Assert.Equal((100 + second, 0, 0), Figures(await march.Plan(16, Received(15, second))));
        Assert.Equal((100 + second, 0, 0), Figures(await march.Replan(16)));
    }

    [Fact]
    public async Task A_closure_that_is_withdrawn_no_longer_holds_an_order_back()
    {
        MarchStore march = await Start(work);
        await march.Plan(11, ("closures.csv", "from,to\n2025-03-11,2025-03-30\n"));
        Assert.Equal((0, 100, 0), Figures(await march.Plan(12, ("closures.csv", "from,to\n"))));
        Assert.Equal((100, 0, 0), Figures(await march.Plan(13)));
    }

    [Fact]
    public async Task A_review_that_a_replan_turns_into_a_closure_is_made_up_for_the_next_day()
    {
        MarchStore march = await Start(work);
        await march.Replan(10, ("items.csv", "sku,review_period\nA,7\n"));
        Assert.Equal((0, 0, 0), Figures(await march.Replan(10, ("closures.csv", "from\n2025-03-10\n"))));
        Assert.Equal((0, 0, 100), Figures(await march.Plan(11)));
    }

    [Fact]
    public async Task What_was_meant_but_will_not_be_used_is_warned_of()
    {
        MarchStore march = await Start(work);
        Outcome unknownFile = await march.Plan(10, ("orders_placed.csv", "sku,quantity\nA,5\n"));
        Assert.Contains("orders_placed.csv was not read", unknownFile.Errors);
        Outcome unknownSupplier = await march.Plan(10, ("closures.csv", "supplier,from\nACME,2025-03-12\n"));
        Assert.Contains("such as 'ACME'", unknownSupplier.Errors);
    }

    [Fact]
    public async Task An_overdue_order_is_flagged_and_not_bought_again_until_it_is_given_up()
    {
        MarchStore march = await Start(work);
        await march.Plan(11, Received(10, 0));

        Outcome late = await march.Plan(19);
        Assert.Equal((0, 100, 0), Figures(late));
        Assert.Equal(100, late.Number("overdue"));
        Assert.Contains("have overdue deliveries", late.Errors);

        Outcome later = await march.Plan(20);
        Assert.Equal((0, 0, 100), Figures(later));
        Assert.Contains("given up", later.Rows.Single()["notes"]);
    }

    [Fact]
    public async Task Negative_stock_counts_as_zero_with_a_warning_unless_the_sku_takes_backorders()
    {
        string folder = work.Folder(
            ("items.csv", "sku,lead_time,holding_cost,lost_sale_cost,backorder_cost\nA,1,1,9,\nB,1,1,,9\n"),
            ("stock.csv", "sku,on_hand\nA,-4\nB,-4\n")
        );
        Outcome plan = await work.Plan(folder, "--period", "day", "--date", "2025-03-10");
        Assert.Equal(0, plan.Number("on_hand", "A"));
        Assert.Equal(-4, plan.Number("on_hand", "B"));
        Assert.Equal(4, plan.Number("quantity", "B"));
        Assert.Contains("for 1 SKU(s), such as 'A', negative stock counts as zero", plan.Errors);
    }

    [Fact]
    public async Task Returns_restock_the_shelf_and_are_not_negative_demand()
    {
        async Task<Outcome> After(string rows, string store)
        {
            MarchStore march = await Start(work, work.PathOf(store));
            await march.Replan(10, ("stock.csv", "sku,on_hand\nA,50\n"));
            return await march.Plan(12, SalesFile(rows));
        }

        Outcome plain = await After("2025-03-10,A,5\n2025-03-11,A,0\n", "plain.db");
        Outcome returned = await After("2025-03-10,A,5\n2025-03-11,A,-3\n", "returned.db");
        Assert.Equal(45, plain.Number("on_hand"));
        Assert.Equal(48, returned.Number("on_hand"));
        Assert.Equal(plain.Number("forecast"), returned.Number("forecast"));
    }

    [Fact]
    public async Task An_inactive_sku_orders_nothing_and_comes_back_with_its_history()
    {
        MarchStore march = await Start(work);
        Outcome inactive = await march.Plan(11, ("items.csv", "sku,active\nA,no\n"));
        Assert.Empty(inactive.Rows);
        Assert.Equal((0, 100, 0), Figures(await march.Plan(12, ("items.csv", "sku,active\nA,yes\n"))));
        Outcome active = await march.Plan(12);
        Assert.Equal(5, active.Number("forecast"), 0.5);
    }
}

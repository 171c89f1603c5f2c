using System.Text.Json;

namespace SkuGrid.Tests.Cli;

/// <summary>A SKU that orders up to 100 with a lead time of 2, so that every order can be worked out by hand.</summary>
public sealed class DeliveryTests(Postgres postgres) : IDisposable
{
    private static readonly (string, string) Items = ("items.csv", "sku,lead_time,holding_cost,lost_sale_cost,policy,policy_parameter\nA,2,1,9,base-stock,100\n");

    private readonly Workspace work = new();
    private string store;

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData(120, 120, 0, 0)]
    [InlineData(60, 60, 40, 0)]
    public async Task An_excess_delivery_leaves_nothing_on_order_and_a_short_one_its_rest(int received, int onHand, int inTransit, int order)
    {
        await Start();
        Assert.Equal((onHand, inTransit, order), Figures(await Day(13, Received(12, received))));
    }

    [Theory]
    [InlineData(100, false, 0)]
    [InlineData(100, true, 0)]
    [InlineData(60, false, 40)]
    public async Task A_first_receipt_for_a_late_order_does_not_bring_it_twice(int received, bool counted, int inTransit)
    {
        await Start();
        await Day(13, counted ? ("stock.csv", "sku,on_hand\nA,0\n") : null);
        await Day(13, counted ? Override(13, "0") : null);
        Assert.Equal((received, inTransit, 0), Figures(await Day(14, Received(13, received))));
        Assert.Equal((received, inTransit, 0), Figures(await Day(14, null, "--replan")));
    }

    [Fact]
    public async Task Receipts_that_come_with_the_first_plan_make_later_goods_wait_for_theirs()
    {
        await work.Plan(work.Folder(Items, ("sales.csv", "date,sku,quantity\n" + Workspace.Sales("A", "2025-03-08", 5, 5)), ("receipts.csv", "date,sku,quantity\n2025-03-08,A,10\n")));
        Assert.Equal(100, (await Day(13, Received(8, 1))).Number("overdue"));
    }

    [Theory]
    [InlineData(100, 10, 90)]
    [InlineData(1000, 100, 0)]
    [InlineData(120, 70, 30)]
    public async Task A_corrected_receipt_leaves_on_order_what_the_right_one_would(int wrong, int right, int inTransit)
    {
        await Start();
        await Day(13, Received(12, wrong));
        Assert.Equal((right, inTransit, 0), Figures(await Day(14, Received(12, right))));
        Assert.Equal((right, inTransit, 0), Figures(await Day(14, null, "--replan")));
    }

    // Orders of 100 and 30 are due on the 12th and the 15th, and a receipt is mended a day after it was booked.
    [Theory]
    [InlineData("2025-03-12,A,104", 104, 30, 0)]
    [InlineData("2025-03-12,A,0\n2025-03-11,A,100", 100, 30, 0)]
    [InlineData("2025-03-12,A,0", 0, 130, 100)]
    public async Task A_correction_settles_the_orders_that_the_right_receipt_would(string right, int onHand, int inTransit, int overdue)
    {
        await Start();
        await Day(13, Received(12, 100));
        await Day(13, Override(13, "30"));
        Outcome mended = await Day(14, ("receipts.csv", "date,sku,quantity\n" + right));
        Assert.Equal((onHand, inTransit, overdue), (mended.Number("on_hand"), mended.Number("in_transit"), mended.Number("overdue")));
    }

    [Fact]
    public async Task An_early_receipt_that_is_taken_back_leaves_its_order_due_when_it_was()
    {
        await Start();
        await Day(11, Received(10, 100));
        Outcome mended = await Day(12, Received(10, 0));
        Assert.Equal(((0, 100, 0), 0), (Figures(mended), mended.Number("overdue")));
    }

    [Theory]
    [InlineData(15, 100, 200)]
    [InlineData(17, 200, 200)]
    public async Task A_first_receipt_goes_to_the_orders_nearest_to_it(int day, int received, int onHand)
    {
        await Start();
        await Day(14, Override(14, "100"));
        await Day(day);
        Assert.Equal((onHand, 0, 0), Figures(await Day(day + 1, Received(day, received))));
    }

    [Fact]
    public async Task A_closure_that_is_withdrawn_no_longer_holds_an_order_back()
    {
        await Start();
        await Day(11, ("closures.csv", "from,to\n2025-03-11,2025-03-30\n"));
        Assert.Equal((0, 100, 0), Figures(await Day(12, ("closures.csv", "from,to\n"))));
        Assert.Equal((100, 0, 0), Figures(await Day(13)));
    }

    [Fact]
    public async Task The_rest_of_a_short_delivery_can_be_cancelled()
    {
        await Start();
        Assert.Equal(40, (await Day(13, Received(12, 60))).Number("overdue"));
        Assert.Equal((60, 0, 40), Figures(await Day(14, Override(10, "60"))));
    }

    [Theory]
    [InlineData(0, 0, 100)]
    [InlineData(100, 100, 0)]
    public async Task Undoing_a_cancellation_brings_back_what_was_open_and_no_more(int receivedEarly, int onHand, int inTransit)
    {
        await Start();
        await Day(11, Received(10, receivedEarly));
        await Day(receivedEarly > 0 ? 11 : 13);
        await Day(receivedEarly > 0 ? 11 : 13, Override(10, "0"));
        Assert.Equal((onHand, inTransit, 0), Figures(await Day(14, Override(10, ""))));
    }

    [Fact]
    public async Task A_review_that_a_replan_turns_into_a_closure_is_made_up_for_the_next_day()
    {
        await Start();
        await Day(10, ("items.csv", "sku,review_period\nA,7\n"), "--replan");
        Assert.Equal((0, 0, 0), Figures(await Day(10, ("closures.csv", "from\n2025-03-10\n"), "--replan")));
        Assert.Equal((0, 0, 100), Figures(await Day(11)));
    }

    [Fact]
    public async Task What_was_meant_but_will_not_be_used_is_warned_of()
    {
        await Start();
        Assert.Contains("open_order.csv was not read", (await Day(10, ("open_order.csv", "sku,quantity,due\n"))).Errors);
        Assert.Contains("such as 'ACME'", (await Day(10, ("closures.csv", "supplier,from\nACME,2025-03-12\n"))).Errors);
    }

    [Fact]
    public async Task An_overdue_order_is_flagged_and_not_bought_again_until_it_is_given_up()
    {
        await Start();
        await Day(11, Received(10, 0));
        Outcome late = await Day(19);
        Assert.Equal(((0, 100, 0), 100), (Figures(late), late.Number("overdue")));
        Assert.Contains("have overdue deliveries", late.Errors);
        Outcome later = await Day(20);
        Assert.Equal((0, 0, 100), Figures(later));
        Assert.Contains("given up", later.Rows.Single()["notes"]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_override_is_on_record_outlasts_a_repeat_and_a_replan_and_is_what_arrives(bool onPostgres)
    {
        store = onPostgres ? postgres.NewStore() : null;
        await Start();
        Dictionary<string, string> changed = (await Day(10, Override(10, "70"))).Rows.Single();
        Assert.Equal(("70", "100"), (changed["quantity"], changed["proposed"]));
        Assert.Equal(DateTimeOffset.UtcNow, DateTimeOffset.Parse(changed["overridden_at"], null), TimeSpan.FromHours(1));
        Outcome repeat = await Day(10);
        Assert.Equal(changed, repeat.Rows.Single());
        Assert.DoesNotContain("warning", repeat.Errors);
        Assert.Equal(changed, (await Day(10, null, "--replan")).Rows.Single());
        Assert.Equal((0, 70, 30), Figures(await Day(11, Override(10, "70"))));
        Assert.Equal((0, 70, 30), Figures(await Day(11, null, "--replan")));
        Assert.Equal((70, 30, 0), Figures(await Day(13)));
    }

    [Fact]
    public async Task An_order_can_be_cancelled_given_back_or_set_before_its_tick()
    {
        await Start();
        Assert.Equal((0, 0, 100), Figures(await Day(11, Override(10, "0"))));
        Assert.Equal((0, 100, 0), Figures(await Day(11, Override(10, ""), "--replan")));
        Assert.Equal((0, 100, 5), Figures(await Day(12, Override(12, "5"))));
        Assert.Contains("whole number", (await Day(12, Override(12, "5.5"))).Errors);
    }

    [Fact]
    public async Task Negative_stock_counts_as_zero_with_a_warning_unless_the_sku_takes_backorders()
    {
        Outcome plan = await work.Plan(work.Folder(
            ("items.csv", "sku,lead_time,holding_cost,lost_sale_cost,backorder_cost\nA,1,1,9,\nB,1,1,,9\n"), ("stock.csv", "sku,on_hand\nA,-4\nB,-4\n")), "--period", "day", "--date", "2025-03-10");
        Assert.Equal((0, -4, 4), (plan.Number("on_hand", "A"), plan.Number("on_hand", "B"), plan.Number("quantity", "B")));
        Assert.Contains("for 1 SKU(s), such as 'A', negative stock counts as zero", plan.Errors);
    }

    [Fact]
    public async Task Returns_restock_the_shelf_and_are_not_negative_demand()
    {
        async Task<Outcome> After(string rows)
        {
            store = work.PathOf($"{rows.Length}.db");
            await Start();
            await Day(10, ("stock.csv", "sku,on_hand\nA,50\n"), "--replan");
            return await Day(11, ("sales.csv", "date,sku,quantity\n" + rows));
        }

        (Outcome plain, Outcome returned) = (await After("2025-03-10,A,5\n"), await After("2025-03-10,A,5\n2025-03-10,A,-3\n"));
        Assert.Equal((45, 48, plain.Number("forecast")), (plain.Number("on_hand"), returned.Number("on_hand"), returned.Number("forecast")));
    }

    [Fact]
    public async Task An_inactive_sku_orders_nothing_and_comes_back_with_its_history()
    {
        await Start();
        Assert.Empty((await Day(11, ("items.csv", "sku,active\nA,no\n"))).Rows);
        Assert.Equal((0, 100, 0), Figures(await Day(12, ("items.csv", "sku,active\nA,yes\n"))));
        Assert.Equal(5, (await Day(12)).Number("forecast"), 0.5);
    }

    [Fact]
    public async Task Through_the_api_an_override_reaches_the_grain_at_once_and_a_sale_is_reordered_once()
    {
        await work.Plan(work.Folder(
            ("items.csv", "sku,lead_time,holding_cost,lost_sale_cost,policy,policy_parameter\nA,2,1,9,base-stock,100\nC,2,1,9,continuous-review,10\n"),
            ("stock.csv", "sku,on_hand\nC,10\n"),
            ("sales.csv", "date,sku,quantity\n" + Workspace.Sales("A", "2025-03-07", 5, 5, 5) + Workspace.Sales("C", "2025-03-07", 0, 3, 0))));
        using Node node = await new Node(work.Store).Ready();
        async Task<JsonElement> State(string sku) => (await node.Get("skus/state?sku=" + sku)).GetProperty("state");
        async Task<double> InTransit(string sku) => (await State(sku)).GetProperty("inTransit").EnumerateArray().Sum(each => each.GetProperty("quantity").GetDouble());

        await node.Post("overrides", """{"date":"2025-03-10","sku":"A","quantity":64}""");
        Assert.Equal((64, 100, 64), (await InTransit("A"), (await State("A")).GetProperty("proposed").GetDouble(), (await node.Get("totals")).GetProperty("ordered").GetDouble()));
        Assert.Contains("A planner changed 100 to 64", (await State("A")).GetProperty("reasons").GetString());

        foreach (string sale in new[] { """{"id":"till-1","sku":"C","quantity":3}""", """{"id":"till-1","sku":"C","quantity":3}""", """{"id":"till-2","sku":"C","quantity":1}""" })
            await node.Post("sale-orders", sale);
        Assert.Equal([3, 1], (await node.Get("sale-orders")).EnumerateArray().Select(each => each.GetProperty("quantity").GetDouble()));
        Assert.Equal(400, (await node.Send("POST", "sale-orders", """{"id":"till-3","sku":"A","quantity":1}""")).Status);
        Assert.Contains("more than the SKU has", (await node.Send("POST", "sale-orders", """{"id":"till-4","sku":"C","quantity":500}""")).Body);
        Assert.Equal(400, (await node.Send("POST", "skus/what-if", """{"sku":"A","policies":[null]}""")).Status);
        Assert.Equal(4, await InTransit("C"));

        // Five were sold in all, so the tick orders the one that no till reported.
        await node.Post("sales", """{"date":"2025-03-10","sku":"C","quantity":5}""");
        await node.Tick("2025-03-11");
        Assert.Equal((5, 1, 36), (await InTransit("C"), (await State("C")).GetProperty("ordered").GetDouble(), (await State("A")).GetProperty("ordered").GetDouble()));

        JsonElement solutions = (await node.Post("skus/what-if", """{"sku":"A","policies":["optimal","min-max","myopic"],"orderCost":20}""")).GetProperty("solutions");
        Assert.Equal(solutions.EnumerateArray().Select(each => each.GetProperty("cost").GetDouble()).Order(), solutions.EnumerateArray().Select(each => each.GetProperty("cost").GetDouble()));
        Assert.Equal("compound-poisson", (await node.Post("skus/what-if", """{"sku":"C"}""")).GetProperty("question").GetProperty("demand").GetString());
        Assert.Equal("surplus-balancing", (await node.Post("skus/what-if", """{"sku":"A","backorderCost":5}""")).GetProperty("solutions")[0].GetProperty("policy").GetString());
        Assert.Contains("too large", (await node.Send("POST", "skus/what-if", """{"sku":"A","leadTime":20,"policies":["optimal"]}""")).Body);
    }

    private static (string, string) Received(int day, int quantity) => ("receipts.csv", $"date,sku,quantity\n2025-03-{day:00},A,{quantity}\n");

    private static (string, string) Override(int day, string quantity) => ("overrides.csv", $"date,sku,quantity\n2025-03-{day},A,{quantity}\n");

    private static (double OnHand, double InTransit, double Order) Figures(Outcome plan) => (plan.Number("on_hand"), plan.Number("in_transit"), plan.Number("quantity"));

    private async Task Start() => Assert.Equal(
        (0, 0, 100), Figures(await work.Plan(work.Folder(Items, ("sales.csv", "date,sku,quantity\n" + Workspace.Sales("A", "2025-03-03", 5, 5, 5, 5, 5, 5, 5))), "--store", store ?? work.Store)));

    /// <summary>Plans a day of March, with nothing sold since the start unless the file says so.</summary>
    private Task<Outcome> Day(int day, (string Name, string Text)? file = null, params string[] options) => work.Plan(
        work.Folder([("sales.csv", "date,sku,quantity\n" + Workspace.Sales("A", "2025-03-10", new double[day - 10])), .. file is { } given ? [given] : Array.Empty<(string, string)>()]),
        ["--date", $"2025-03-{day}", "--store", store ?? work.Store, .. options]);
}

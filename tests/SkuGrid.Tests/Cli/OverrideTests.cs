using System.Text.Json;
using static SkuGrid.Tests.Cli.MarchStore;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Cli;

/// <summary>Orders that a planner changes or cancels, mostly on a <see cref="MarchStore"/>.</summary>
public sealed class OverrideTests(Postgres postgres) : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task The_rest_of_a_short_delivery_can_be_cancelled()
    {
        MarchStore march = await Start(work);
        Outcome shortDelivery = await march.Plan(13, Received(12, 60));
        Assert.Equal(40, shortDelivery.Number("overdue"));
        Assert.Equal((60, 0, 40), Figures(await march.Plan(14, Override(10, "60"))));
    }

    [Theory]
    [InlineData(250, false)]
    [InlineData(2500, true)]
    public async Task An_override_far_above_the_need_stands_and_is_warned_of(int quantity, bool isWarnedOf)
    {
        MarchStore march = await Start(work);
        Outcome overridden = await march.Plan(10, Override(10, $"{quantity}"));

        Assert.Equal(quantity, overridden.Number("quantity"));
        Assert.Equal(isWarnedOf, overridden.Errors.Contains("over 8 times what is needed"));
    }

    [Theory]
    [InlineData(0, 0, 100)]
    [InlineData(100, 100, 0)]
    public async Task Undoing_a_cancellation_brings_back_what_was_open_and_no_more(
        int receivedEarly,
        int onHand,
        int inTransit
    )
    {
        int dayOfCancelling = receivedEarly > 0 ? 11 : 13;
        MarchStore march = await Start(work);
        await march.Plan(11, Received(10, receivedEarly));
        await march.Plan(dayOfCancelling);
        await march.Plan(dayOfCancelling, Override(10, "0"));
        Assert.Equal((onHand, inTransit, 0), Figures(await march.Plan(14, Override(10, ""))));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_override_is_on_record_outlasts_a_repeat_and_a_replan_and_is_what_arrives(bool onPostgres)
    {
        MarchStore march = await Start(work, onPostgres ? postgres.NewStore() : work.Store);
        Outcome overridden = await march.Plan(10, Override(10, "70"));
        Dictionary<string, string> changed = overridden.Rows.Single();
        Assert.Equal(("70", "100"), (changed["quantity"], changed["proposed"]));
        Assert.Equal(
            DateTimeOffset.UtcNow,
            DateTimeOffset.Parse(changed["overridden_at"], null),
            TimeSpan.FromHours(1)
        );

        Outcome repeat = await march.Plan(10);
        Assert.Equal(changed, repeat.Rows.Single());
        Assert.DoesNotContain("warning", repeat.Errors);
        Outcome replan = await march.Replan(10);
        Assert.Equal(changed, replan.Rows.Single());

        Assert.Equal((0, 70, 30), Figures(await march.Plan(11, Override(10, "70"))));
        Assert.Equal((0, 70, 30), Figures(await march.Replan(11)));
        Assert.Equal((70, 30, 0), Figures(await march.Plan(13)));
    }

    [Fact]
    public async Task An_order_can_be_cancelled_given_back_or_set_before_its_tick()
    {
        MarchStore march = await Start(work);
        Assert.Equal((0, 0, 100), Figures(await march.Plan(11, Override(10, "0"))));
        Assert.Equal((0, 100, 0), Figures(await march.Replan(11, Override(10, ""))));
        Assert.Equal((0, 100, 5), Figures(await march.Plan(12, Override(12, "5"))));
        Outcome fraction = await march.Plan(12, Override(12, "5.5"));
        Assert.Contains("whole number", fraction.Errors);
    }

    [Fact]
    public async Task Through_the_api_an_override_reaches_the_grain_at_once_and_a_sale_is_reordered_once()
    {
        const string TwoItems = """
            sku,lead_time,holding_cost,lost_sale_cost,policy,policy_parameter
            A,2,1,9,base-stock,100
            C,2,1,9,continuous-review,10

            """;
        string sales = Sales("A", "2025-03-07", 5, 5, 5) + Sales("C", "2025-03-07", 0, 3, 0);
        await work.Plan(work.Folder(("items.csv", TwoItems), ("stock.csv", "sku,on_hand\nC,10\n"), SalesFile(sales)));
        using Node node = await new Node(work.Store).Ready();

        await OverrideAnOrder(node);
        await ReorderAtTheTill(node);
        await TickTheNextDay(node);
        await AskWhatIf(node);
    }

    private static async Task OverrideAnOrder(Node node)
    {
        await node.Post("overrides", """{"date":"2025-03-10","sku":"A","quantity":64}""");
        JsonElement state = await StateOf(node, "A");
        JsonElement totals = await node.Get("totals");
        Assert.Equal(64, InTransit(state));
        Assert.Equal(100, state.Number("proposed"));
        Assert.Equal(64, totals.Number("ordered"));
        Assert.Contains("A planner changed 100 to 64", state.Text("reasons"));
    }

    private static async Task ReorderAtTheTill(Node node)
    {
        const string FirstSale = """{"id":"till-1","sku":"C","quantity":3}""";
        await node.Post("sale-orders", FirstSale);
        await node.Post("sale-orders", FirstSale);
        await node.Post("sale-orders", """{"id":"till-2","sku":"C","quantity":1}""");
        JsonElement orders = await node.Get("sale-orders");
        Assert.Equal([3, 1], orders.Numbers("quantity"));

        Assert.Equal(400, await node.StatusOf("POST", "sale-orders", """{"id":"till-3","sku":"A","quantity":1}"""));
        string refusal = await node.BodyOf("POST", "sale-orders", """{"id":"till-4","sku":"C","quantity":500}""");
        Assert.Contains("more than the SKU has", refusal);
        Assert.Equal(400, await node.StatusOf("POST", "skus/what-if", """{"sku":"A","policies":[null]}"""));
        Assert.Equal(4, InTransit(await StateOf(node, "C")));
    }

    private static async Task TickTheNextDay(Node node)
    {
        // Five were sold in all, so the tick orders the one that no till reported.
        await node.Post("sales", """{"date":"2025-03-10","sku":"C","quantity":5}""");
        await node.Tick("2025-03-11");
        JsonElement continuous = await StateOf(node, "C");
        JsonElement overridden = await StateOf(node, "A");
        Assert.Equal(5, InTransit(continuous));
        Assert.Equal(1, continuous.Number("ordered"));
        Assert.Equal(36, overridden.Number("ordered"));
    }

    private static async Task AskWhatIf(Node node)
    {
        Task<JsonElement> WhatIf(string question) => node.Post("skus/what-if", question);

        JsonElement compared = await WhatIf("""{"sku":"A","policies":["optimal","min-max","myopic"],"orderCost":20}""");
        double[] costs = compared.GetProperty("solutions").Numbers("cost");
        Assert.Equal(costs.Order(), costs);

        JsonElement continuous = await WhatIf("""{"sku":"C"}""");
        Assert.Equal("compound-poisson", continuous.GetProperty("question").Text("demand"));

        JsonElement backorders = await WhatIf("""{"sku":"A","backorderCost":5}""");
        Assert.Equal("surplus-balancing", backorders.Array("solutions")[0].Text("policy"));

        const string LongLeadTime = """{"sku":"A","leadTime":20,"policies":["optimal"]}""";
        Assert.Contains("too large", await node.BodyOf("POST", "skus/what-if", LongLeadTime));
    }

    private static async Task<JsonElement> StateOf(Node node, string sku)
    {
        JsonElement answer = await node.Get("skus/state?sku=" + sku);
        return answer.GetProperty("state");
    }

    private static double InTransit(JsonElement state) => state.GetProperty("inTransit").Numbers("quantity").Sum();
}

using System.Text.Json;
using SkuGrid.Storage;
using SkuGrid.Tests.Purchasing;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Buying;

/// <summary>Mill's first order is placed on 28 April, and due on the 30th.</summary>
public sealed class DeliveryBookingTests(Postgres postgres) : IDisposable
{
    private const string Receive = $"purchase-orders/{Wholesale.FirstNumber}/receive";

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData(false, true)]
    [InlineData(false, false)]
    [InlineData(true, true)]
    public async Task A_short_delivery_reaches_the_shelf_and_its_rest_is_awaited_or_dropped(bool onPostgres, bool close)
    {
        using Node node = await OnTheDayItIsDue(onPostgres ? postgres.NewStore() : work.Store);
        double ordered = await Ordered(node);
        string body =
            $$"""{"date":"2025-04-30","lines":[{"sku":"A","quantity":{{ordered - 12}}}],"close":{{(close ? "true" : "false")}}}""";

        JsonElement order = (await node.Post(Receive, body)).GetProperty("order");
        await node.Post(Receive, body);
        Dictionary<string, JsonElement> next = await PlanTheNextDay(node);

        Assert.Equal(close ? "closed" : "part-received", order.Text("state"));
        Assert.Equal([ordered - 12, ordered, ordered], order.GetProperty("lines").Numbers("received"));
        Assert.Equal(next["B"].Number("onHand") - 12, next["A"].Number("onHand"));
        Assert.Equal(next["B"].Number("inTransit") + (close ? 0 : 12), next["A"].Number("inTransit"));
        Assert.Equal(!close, next["A"].TryGetProperty("overdue", out _));
        Assert.Equal(1, (await node.Get("audit?action=receive")).GetArrayLength());
    }

    [Fact]
    public async Task The_rest_is_what_comes_on_a_later_day_and_booking_a_day_again_corrects_it()
    {
        using Node node = await OnTheDayItIsDue(work.Store);
        double ordered = await Ordered(node);
        await node.Post(Receive, """{"date":"2025-04-30","lines":[{"sku":"A","quantity":1}]}""");
        await node.Post(Receive, """{"date":"2025-04-30","lines":[{"sku":"A","quantity":6}]}""");
        await PlanTheNextDay(node);

        JsonElement order = (await node.Post(Receive, """{"date":"2025-05-01"}""")).GetProperty("order");

        Assert.Equal("closed", order.Text("state"));
        Assert.Equal([ordered, ordered, ordered], order.GetProperty("lines").Numbers("received"));
        Assert.Equal([6, ordered - 6], await ReceiptsOfA());
    }

    [Fact]
    public async Task What_else_came_that_day_is_kept()
    {
        const string Others = """
            [{"date":"2025-04-30","sku":"A","quantity":5},
             {"date":"2025-04-30","sku":"A","quantity":2,"purchaseOrder":"PO-20250429-1"}]
            """;
        using Node node = await OnTheDayItIsDue(work.Store);
        double ordered = await Ordered(node);
        await node.Post("overrides", """{"date":"2025-04-29","sku":"A","quantity":6}""");
        await node.Post("receipts", Others);

        await node.Post(Receive, """{"date":"2025-04-30"}""");

        JsonElement second = await node.Get("purchase-orders/PO-20250429-1");
        Assert.Equal(2, second.Array("lines")[0].Number("received"));
        Assert.Equal([ordered + 7], await ReceiptsOfA());
    }

    [Fact]
    public async Task Orders_that_were_taken_to_have_come_stay_closed_after_the_first_booking()
    {
        using Node node = await OnTheDayItIsDue(work.Store);
        await node.Post("overrides", """{"date":"2025-04-29","sku":"A","quantity":6}""");
        await PlanTheNextDay(node);

        await node.Post("purchase-orders/PO-20250429-1/receive", """{"date":"2025-05-01"}""");
        (int status, string refusal) = await node.Send("POST", Receive, """{"date":"2025-05-01"}""");

        Assert.Equal("closed", (await node.Get($"purchase-orders/{Wholesale.FirstNumber}")).Text("state"));
        Assert.Equal(400, status);
        Assert.Contains("taken to have come", refusal);
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 6)]
    public async Task An_order_that_came_on_its_own_day_outlasts_a_replan_with_its_rest(bool close, double stillComing)
    {
        await new Wholesale(work)
            .Start(stock: 22, ("overrides.csv", "date,sku,quantity\n2025-04-28,A,18\n"))
            .Succeeded();
        using Node node = await new Node(work.Store).Ready();
        string note =
            $$"""{"date":"2025-04-28","lines":[{"sku":"A","quantity":12}],"close":{{(close ? "true" : "false")}}}""";
        JsonElement booked = (await node.Post(Receive, note)).GetProperty("order");

        await node.Post("counts?date=2025-04-28", """{"sku":"B","onHand":900}""");
        await node.Post("runs", """{"date":"2025-04-28","attempt":2}""");
        await node.Finished("2025-04-28");
        JsonElement replanned = await node.Get($"purchase-orders/{Wholesale.FirstNumber}");
        JsonElement next = (await PlanTheNextDay(node, days: 1))["A"];

        Assert.Equal(
            booked.GetProperty("lines").Numbers("quantity"),
            replanned.GetProperty("lines").Numbers("quantity")
        );
        Assert.Equal(booked.Text("state"), replanned.Text("state"));
        Assert.Equal(
            (22 + 12 - SteadyShop.Sold(Wholesale.FirstDay), stillComing),
            (next.Number("onHand"), next.Number("inTransit"))
        );
    }

    [Fact]
    public async Task Imported_open_orders_still_come_when_due_after_the_first_booking()
    {
        await new Wholesale(work)
            .Start(stock: 15, ("open_orders.csv", "sku,quantity,due\nA,7,2025-04-28\n"))
            .Succeeded();
        using Node node = await new Node(work.Store).Ready();
        double ordered = await Ordered(node);

        JsonElement booked = await node.Post(Receive, """{"date":"2025-04-28"}""");
        await node.Post(Receive, """{"date":"2025-04-28"}""");
        JsonElement next = (await PlanTheNextDay(node, days: 1))["A"];

        Assert.Contains("imported open orders", booked.Array("warnings").Single().GetString());
        Assert.Equal(
            (15 + 7 + ordered - SteadyShop.Sold(Wholesale.FirstDay), 0),
            (next.Number("onHand"), next.Number("inTransit"))
        );
    }

    [Fact]
    public async Task A_note_that_cannot_be_true_is_refused_and_books_nothing()
    {
        (string Body, string Cause)[] notes =
        [
            ("""{"date":"2025-04-27"}""", "it must lie from 2025-04-28"),
            ("""{"date":"2099-01-01"}""", "it must lie from 2025-04-28"),
            ("""{"date":"2025-04-29"}""", "before the latest plan"),
            ("""{"lines":[]}""", "date"),
            ("""{"date":"2025-04-30","lines":[{"sku":"Z","quantity":1}]}""", "no such line"),
            ("""{"date":"2025-04-30","lines":[{"sku":"A"}]}""", "quantity"),
            ("""{"date":"2025-04-30","lines":[{"sku":"A","quantity":-1}]}""", "0 or more"),
            ("""{"date":"2025-04-30","lines":[{"sku":"A","quantity":1.5}]}""", "whole number"),
            (
                """{"date":"2025-04-30","lines":[{"sku":"A","quantity":1},{"sku":"A","quantity":2}]}""",
                "no two the same"
            ),
            (
                """{"date":"2025-04-30","lines":[{"sku":"A","quantity":0},{"sku":"B","quantity":0},{"sku":"C","quantity":0}]}""",
                "nothing came"
            ),
        ];
        using Node node = await OnTheDayItIsDue(work.Store);

        foreach ((string body, string cause) in notes)
        {
            (int status, string answer) = await node.Send("POST", Receive, body);
            Assert.True(status == 400 && answer.Contains(cause), $"{body}: {status} {answer}");
        }

        Assert.Equal(
            404,
            await node.StatusOf("POST", "purchase-orders/PO-20250428-9/receive", """{"date":"2025-04-30"}""")
        );
        Assert.Empty(await ReceiptsOfA());
    }

    private static async Task<double> Ordered(Node node) =>
        (await node.Get($"purchase-orders/{Wholesale.FirstNumber}")).Array("lines")[0].Number("quantity");

    private static async Task<Dictionary<string, JsonElement>> PlanTheNextDay(Node node, int days = 3)
    {
        await node.Post("sales", Wholesale.SalesOfDay(Wholesale.FirstDay + days - 1).Item2, "text/csv");
        await node.Tick(SteadyShop.Iso(Wholesale.FirstDay + days));
        JsonElement skus = await node.Get("skus");
        return skus.Array("skus")
            .Select(sku => sku.GetProperty("latestOrder"))
            .ToDictionary(order => order.Text("sku"));
    }

    private async Task<Node> OnTheDayItIsDue(string store)
    {
        var shop = new Wholesale(work, store);
        await shop.Start(stock: 22).Succeeded();
        await shop.Next(1).Succeeded();
        await shop.Next(2, Wholesale.Stock(20)).Succeeded();
        return await new Node(store).Ready();
    }

    // The node holds the store, so the file is read beside it.
    private async Task<List<double>> ReceiptsOfA()
    {
        await using Database database = Database.At(work.Store);
        const string Sql = "SELECT SUM(quantity) FROM receipts WHERE sku_id = 1 GROUP BY day ORDER BY day";
        return await database.ReadAsync(session => session.QueryAsync(Sql, row => row.GetDouble(0)), Cancellation);
    }
}

using System.Text.Json;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Storage;

/// <summary>
/// The shop whose store a release keeps. It has every kind of setting and input, two plans, and input that waits for
/// the third.
/// </summary>
internal static class KeptShop
{
    public const string AdminKey = "key-of-the-kept-shops-admin";

    /// <summary>Two plans, and the approval of a draft.</summary>
    public const int WebhookEvents = 3;

    public const string PromotionName = "flyer";
    public const string EventName = "Market day";

    /// <summary>
    /// A till's export that can be read only by the options that the store remembers. Its first line is stored already.
    /// </summary>
    public const string LaterTillLines =
        TillHeader + "02/12/2025,R-2,cheese,East,750,g\n02/12/2025,R-3,cheese,East,250,g\n";

    private const string TillHeader = "date,receipt,Xy,location,quantity,unit\n";
    private const string TillLines = TillHeader + "02/12/2025,R-1,cheese,East,2,kg\n02/12/2025,R-2,cheese,East,750,g\n";
    private const string TillOptions = "?column=sku%3DXy&dateOrder=day-first";

    private const string Csv = "text/csv";
    private const string FirstSale = "2025-10-02";
    private const int DaysOfSales = 60;

    private const string PlainItems =
        """
            sku,location,lead_time,holding_cost,lost_sale_cost,fill_rate,backorder_cost,policy,group,supplier,
            """
        + """
            divisible,active,pack_size,min_order,max_stock,order_cost,order_days
            0017,North,2,0.1,2,,,,food/dairy,Farm,,,6,12,200,,
            =1+1,North,3,0.1,,0.95,,pil,food/dairy,Farm,true,,,,,,
            waits,South,2,0.1,,,1,,tools,Mill,,,,,,,
            lumpy,South,4,0.1,3,,,continuous-review,tools,Mill,,,,,,,
            batch,South,1,0.1,3,,,min-max,tools,Mill,,,,,,5,Mon-Fri
            gone,South,1,0.1,3,,,,tools,Mill,,false,,,,,
            """;

    private const string PricedItems =
        """
            sku,location,name,unit_cost,price,holding_rate,non_stockout,lead_time_sd,shelf_life,waste_cost,fifo_share,
            """
        + """
            group,supplier,supplier_code,size,divisible,review_period
            milk,East,Crème & milk,0.6,1.1,,,,4d,0.7,0.8,food/dairy,Dairy,D-1,,,
            cheese,East,Cheese by weight,8,14,30%,,1d,,,,food/dairy,Dairy,D-2,,true,
            flour,East,Flour,0.5,1.2,,,,,,,food/dry,Wholesale,W-1,2,,
            rice,East,Rice,1,2.5,,0.9,,,,,food/dry,Wholesale,W-2,1.5,,
            tea,East,Tea,2,4,,,,,,,drinks,Importer,,,,2
            """;

    private const string Suppliers = """
        supplier,location,lead_time,lead_time_sd,order_days,min_value,delivery_cost,free_over,truck_size,max_trucks,approve
        Dairy,,1d,,Mon-Sat,,,,,,
        Wholesale,,3d,1d,,50,10,400,500,1,true
        Wholesale,East,2d,,,,,,,,
        Importer,,5d,,,,,,,,true
        """;

    private const string Promotions = $"""
        sku,location,from,to,promotion,price
        flour,East,2025-10-20,2025-10-26,{PromotionName},0.9
        milk,,2025-11-10,2025-11-14,{PromotionName},0.8
        milk,,2025-12-03,2025-12-08,{PromotionName},0.8
        """;

    private const string Events = $"""
        date,name,location
        2025-10-16,{EventName},East
        2025-11-06,{EventName},East
        2025-12-04,{EventName},East
        """;

    // A correction, which gives the event an effect that no fit can miss.
    private const string SalesOnMarketDays = """
        sku,location,date,quantity
        milk,East,2025-10-16,40
        milk,East,2025-11-06,40
        """;

    private const string Stock = """
        sku,location,on_hand,expires
        0017,North,9,
        waits,South,-4,
        lumpy,South,30,
        milk,East,4,2025-12-01
        milk,East,6,2025-12-03
        """;

    /// <returns>A named key that the store knows.</returns>
    public static async Task<string> Fill(Node node, Workspace work)
    {
        string namedKey = await node.With(AdminKey).NewKey("erp", "admin");
        await node.NewKey("former", "viewer");
        await node.Post("keys?name=former", null, method: "DELETE");
        await node.Post("shop", """{"currency":"€","numbers":"1.234,56"}""", method: "PUT");

        await PlanFirstDay(node, work);
        await DecidePurchaseOrders(node);
        await PlanSecondDay(node);
        await ChangeSettings(node);
        await RunStudies(node);
        await SendInputOfThirdDay(node);
        return namedKey;
    }

    private static async Task PlanFirstDay(Node node, Workspace work)
    {
        await node.Post("suppliers", Suppliers, Csv);
        await node.Post("items", PricedItems, Csv);
        string folder = work.Folder(
            ("items.csv", PlainItems),
            ("sales.csv", SalesOf(AllSkus(), FirstSale, DaysOfSales)),
            ("in_stock.csv", "date,sku,location,in_stock\n2025-11-20,0017,North,false\n"),
            ("stock.csv", Stock),
            ("open_orders.csv", "sku,location,quantity,due\n0017,North,12,2025-12-02\n0017,North,24,2025-12-20\n"),
            ("forecasts.csv", "sku,location,date,mean,sd\nwaits,South,2025-12-05,40,5\n"),
            ("closures.csv", "supplier,from,to\nFarm,2025-12-05,2025-12-08\n"),
            ("promotions.csv", Promotions),
            ("events.csv", Events)
        );
        using var plan = new ChildProcess(
            ["plan", folder, "--server", node.Url, "--country", "DE"],
            new() { ["SKUGRID_API_KEY"] = AdminKey }
        );
        await plan.Exited().Succeeded();
    }

    private static async Task DecidePurchaseOrders(Node node)
    {
        await node.Post($"purchase-orders/{await FirstOrderOf(node, "Wholesale")}/approve", null);
        await node.Post($"purchase-orders/{await FirstOrderOf(node, "Dairy")}/approve", null);
        await node.Post($"purchase-orders/{await FirstOrderOf(node, "Importer")}/cancel", null);
    }

    private static async Task PlanSecondDay(Node node)
    {
        await node.Post("sales", SalesOf(AllSkus(), "2025-12-01", days: 1), Csv);
        await node.Post("sales", SalesOnMarketDays, Csv);
        await node.Post("receipts", """{"sku":"0017","location":"North","date":"2025-12-01","quantity":2}""");
        await node.Post("waste", """{"sku":"milk","location":"East","date":"2025-12-01","quantity":3}""");
        await node.Post("runs", """{"date":"2025-12-02","budget":5000}""");
        await node.Finished("2025-12-02");
    }

    private static async Task ChangeSettings(Node node)
    {
        const string Undone = """{"filter":{"supplier":"Importer"},"settings":{"packSize":5}}""";
        JsonElement change = await node.Post("bulk-changes", Undone);
        await node.Post($"bulk-changes/{change.GetProperty("id")}/undo", null);
        await node.Post("bulk-changes", """{"filter":{"group":"food/dry"},"settings":{"fillRate":0.98}}""");
    }

    private static async Task RunStudies(Node node)
    {
        string[] kinds = ["backtest", "fill-rates"];
        foreach (string kind in kinds)
        {
            await node.Post("studies/" + kind, """{"location":"East"}""");
            JsonElement status = await node.StudyEnded(kind);
            Assert.True(status.TryGetProperty("latest", out _), status.GetRawText());
        }
    }

    private static async Task SendInputOfThirdDay(Node node)
    {
        const string Overrides = """
            [{"sku":"=1+1","location":"North","date":"2025-12-02","quantity":7.5},
             {"sku":"batch","location":"South","date":"2025-12-03","quantity":77}]
            """;
        const string NewItems = """
            sku,location,lead_time,unit_cost,price,replaces,like
            tea-2,East,5,2,4,tea,
            oats,East,2,1,2,,rice
            """;
        const string ShortDelivery = """{"date":"2025-12-02","lines":[{"sku":"flour","quantity":3}]}""";

        await node.Post("sale-orders", """{"id":"till-1","sku":"lumpy","location":"South","quantity":9}""");
        await node.Post("overrides", Overrides);
        await node.Post("receipts", """{"sku":"0017","location":"North","date":"2025-12-02","quantity":10}""");
        await node.Post($"purchase-orders/{await FirstOrderOf(node, "Wholesale")}/receive", ShortDelivery);
        await node.Post($"purchase-orders/{await FirstOrderOf(node, "Dairy")}/receive", """{"date":"2025-12-02"}""");
        await node.Post("waste", """{"sku":"rice","location":"East","date":"2025-12-02","quantity":2}""");
        await node.Post("sales", SalesOf(AllSkus().Except(["cheese,East"]), "2025-12-02", days: 1), Csv);
        await node.Post("sales" + TillOptions, TillLines, Csv);
        await node.Post("items", NewItems, Csv);
    }

    private static async Task<string> FirstOrderOf(Node node, string supplier)
    {
        JsonElement listed = await node.Get($"purchase-orders?date=2025-12-01&supplier={supplier}");
        return listed.EnumerateArray().Single().Text("number");
    }

    /// <summary>Each as its two cells of a row.</summary>
    private static IEnumerable<string> AllSkus() =>
        Rows(PlainItems).Concat(Rows(PricedItems)).Select(item => $"{item["sku"]},{item["location"]}");

    private static string SalesOf(IEnumerable<string> skus, string first, int days)
    {
        string csv = "date,sku,location,quantity\n";
        foreach ((int index, string sku) in skus.Index())
        {
            double[] quantities = [.. Enumerable.Range(0, days).Select(day => ((day + 1) * 7 + index * 3) % 11)];
            csv += Sales(sku, first, quantities);
        }

        return csv;
    }
}

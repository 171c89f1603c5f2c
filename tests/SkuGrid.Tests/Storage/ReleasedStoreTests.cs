using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Storage;

/// <summary>
/// Stores that released versions wrote, each with what its own version answered. A later version may add to those
/// answers, and may not change them. The files are never written again.
/// </summary>
public sealed class ReleasedStoreTests(Postgres postgres) : IDisposable
{
    private const string Items =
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

    private static readonly string Stores = InRepository("tests/SkuGrid.Tests/Storage/Released");

    private readonly Workspace work = new();

    public static TheoryData<string> Released =>
        [.. Directory.GetFiles(Stores).Where(IsStore).Select(Path.GetFileName)];

    public void Dispose() => work.Dispose();

    [Theory]
    [MemberData(nameof(Released))]
    public async Task A_released_store_opens_whole_and_carries_on(string name)
    {
        string file = Path.Combine(Stores, name);
        using Node node = await new Node(Unpacked(file)).Ready();
        JsonObject recorded = JsonNode.Parse(File.ReadAllText(AnswersFileOf(file))).AsObject();
        JsonObject answers = await Answers(node);
        Assert.NotEmpty(recorded);
        AssertKept(recorded, answers, "");
    }

    [Theory(Explicit = true)]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Keep_a_store_of_this_version(bool onPostgres)
    {
        string store = onPostgres ? postgres.NewStore() : work.Store;
        string version = typeof(Node).Assembly.GetName().Version.ToString(3);
        string file = Path.Combine(Stores, version + (onPostgres ? "-postgres.dump" : "-sqlite.gz"));
        Assert.False(File.Exists(file), "This version's store is kept already.");
        using (Node node = await new Node(store).Ready())
        {
            await Fill(node);
            await Stop(node);
        }

        if (onPostgres)
            Postgres.Dump(store, file);
        else
            Copy(File.OpenRead(store), new GZipStream(File.Create(file), CompressionLevel.SmallestSize));

        using Node again = await new Node(store).Ready();
        JsonObject answers = await Answers(again);
        File.WriteAllText(AnswersFileOf(file), answers.ToJsonString() + "\n");
    }

    private static bool IsStore(string file) => !file.EndsWith(".json", StringComparison.Ordinal);

    private static string AnswersFileOf(string file) => Path.ChangeExtension(file, "json");

    /// <summary>A working copy of a kept store.</summary>
    private string Unpacked(string file)
    {
        bool isSqlite = file.EndsWith(".gz", StringComparison.Ordinal);
        if (!isSqlite)
            return postgres.Restore(file);

        Copy(new GZipStream(File.OpenRead(file), CompressionMode.Decompress), File.Create(work.Store));
        return work.Store;
    }

    // Every table and every kind of setting, with input waiting for the next tick.
    private async Task Fill(Node node)
    {
        const string Overrides = """
            [{"sku":"=1+1","location":"North","date":"2025-12-02","quantity":7.5},
             {"sku":"batch","location":"South","date":"2025-12-03","quantity":77}]
            """;
        string folder = work.Folder(
            ("items.csv", Items),
            ("sales.csv", SalesOfAll("2025-10-22", days: 40)),
            ("in_stock.csv", "date,sku,location,in_stock\n2025-11-20,0017,North,false\n"),
            ("stock.csv", "sku,location,on_hand\n0017,North,9\nwaits,South,-4\nlumpy,South,30\n"),
            ("open_orders.csv", "sku,location,quantity,due\n0017,North,12,2025-12-02\n0017,North,24,2025-12-20\n"),
            ("forecasts.csv", "sku,location,date,mean,sd\nwaits,South,2025-12-05,40,5\n"),
            ("closures.csv", "supplier,from,to\nFarm,2025-12-05,2025-12-08\n")
        );
        await Run("plan", folder, "--server", node.Url).Succeeded();

        await node.Post("sales", SalesOfAll("2025-12-01", days: 1), "text/csv");
        await node.Post("receipts", """{"sku":"0017","location":"North","date":"2025-12-01","quantity":2}""");
        await node.Tick("2025-12-02");

        await node.Post("sale-orders", """{"id":"till-1","sku":"lumpy","location":"South","quantity":9}""");
        await node.Post("overrides", Overrides);
        await node.Post("receipts", """{"sku":"0017","location":"North","date":"2025-12-02","quantity":10}""");
        await node.Post("sales", SalesOfAll("2025-12-02", days: 1), "text/csv");
    }

    private static string SalesOfAll(string first, int days)
    {
        string csv = "date,sku,location,quantity\n";
        foreach ((int index, Dictionary<string, string> item) in Rows(Items).Index())
        {
            double[] quantities = [.. Enumerable.Range(0, days).Select(day => ((day + 1) * 7 + index * 3) % 11)];
            csv += Sales($"{item["sku"]},{item["location"]}", first, quantities);
        }

        return csv;
    }

    /// <summary>What the store holds, and what of the next tick follows from that alone.</summary>
    private static async Task<JsonObject> Answers(Node node)
    {
        JsonObject answers = [];
        foreach (string path in await PathsToAsk(node))
            answers[path] = JsonSerializer.SerializeToNode(await node.Get(path));

        await node.Tick("2025-12-03");
        answers["failures"] = JsonSerializer.SerializeToNode(await node.Get("runs/2025-12-03/failures"));
        string orders = await node.BodyOf("GET", "orders?format=csv");
        answers["next"] = JsonSerializer.SerializeToNode(Rows(orders.Replace("\"", "")).Select(CellsThatFollow));
        await Stop(node);
        return answers;
    }

    private static async Task<List<string>> PathsToAsk(Node node)
    {
        List<string> paths =
        [
            "runs",
            "skus",
            "orders?date=2025-12-01",
            "orders?date=2025-12-02",
            "sale-orders?date=2025-12-02",
        ];
        JsonElement fleet = await node.Get("skus");
        foreach (JsonElement sku in fleet.Array("skus"))
        {
            JsonElement item = sku.GetProperty("item");
            string query = $"?sku={Uri.EscapeDataString(item.Text("sku"))}&location={item.GetProperty("location")}";
            paths.Add("skus/state" + query);
            paths.Add("skus/history" + query);
        }

        return paths;
    }

    // Only the order that was overridden ahead of its tick has a quantity that follows from the store alone.
    private static string[] CellsThatFollow(Dictionary<string, string> order)
    {
        string quantity = order["sku"] == "batch" ? order["quantity"] : "";
        return [order["sku"], order["on_hand"], order["in_transit"], order["due"], quantity];
    }

    private static void AssertKept(JsonNode recorded, JsonNode now, string path)
    {
        switch (recorded)
        {
            case JsonObject fields:
                // The wording of an order's reasons is not stored.
                foreach ((string name, JsonNode value) in fields.Where(field => field.Key != "reasons"))
                    AssertKept(value, now?[name], $"{path}/{name}");
                break;
            case JsonArray rows:
                Assert.True(rows.Count == now?.AsArray().Count, $"{path} had {rows.Count} rows, and is now {now}");
                for (int i = 0; i < rows.Count; i++)
                    AssertKept(rows[i], now[i], $"{path}/{i}");
                break;
            default:
                Assert.True(JsonNode.DeepEquals(recorded, now), $"{path} was {recorded}, and is now {now}");
                break;
        }
    }

    private static async Task Stop(Node node)
    {
        node.Process.Signal("TERM");
        await node.Process.Exited().Succeeded();
    }

    private static void Copy(Stream from, Stream to)
    {
        using (from)
        using (to)
            from.CopyTo(to);
    }
}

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
    private static readonly string Stores = InRepository("tests/SkuGrid.Tests/Storage/Released");

    private readonly Workspace work = new();

    public static TheoryData<string> Released => [.. Directory.GetFiles(Stores).Select(Path.GetFileName).Where(name => !name.EndsWith(".json", StringComparison.Ordinal))];

    public void Dispose() => work.Dispose();

    [Theory]
    [MemberData(nameof(Released))]
    public async Task A_released_store_opens_whole_and_carries_on(string name)
    {
        string file = Path.Combine(Stores, name);
        if (name.EndsWith(".gz", StringComparison.Ordinal))
            Copy(new GZipStream(File.OpenRead(file), CompressionMode.Decompress), File.Create(work.Store));
        using Node node = await new Node(File.Exists(work.Store) ? work.Store : postgres.Restore(file)).Ready();
        JsonObject recorded = JsonNode.Parse(File.ReadAllText(Path.ChangeExtension(file, "json"))).AsObject(), answers = await Answers(node);
        Assert.NotEmpty(recorded);
        AssertKept(recorded, answers, "");
    }

    [Theory(Explicit = true)]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Keep_a_store_of_this_version(bool onPostgres)
    {
        string store = onPostgres ? postgres.NewStore() : work.Store;
        string file = Path.Combine(Stores, typeof(Node).Assembly.GetName().Version.ToString(3) + (onPostgres ? "-postgres.dump" : "-sqlite.gz"));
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
        File.WriteAllText(Path.ChangeExtension(file, "json"), (await Answers(again)).ToJsonString() + "\n");
    }

    // Every table and every kind of setting, with input waiting for the next tick.
    private async Task Fill(Node node)
    {
        const string Items = """
            sku,location,lead_time,holding_cost,lost_sale_cost,fill_rate,backorder_cost,policy,group,supplier,divisible,active,pack_size,min_order,max_stock,order_cost,order_days
            0017,North,2,0.1,2,,,,food/dairy,Farm,,,6,12,200,,
            =1+1,North,3,0.1,,0.95,,pil,food/dairy,Farm,true,,,,,,
            waits,South,2,0.1,,,1,,tools,Mill,,,,,,,
            lumpy,South,4,0.1,3,,,continuous-review,tools,Mill,,,,,,,
            batch,South,1,0.1,3,,,min-max,tools,Mill,,,,,,5,Mon-Fri
            gone,South,1,0.1,3,,,,tools,Mill,,false,,,,,
            """;
        string Days(string first, int count) => "date,sku,location,quantity\n" + string.Concat(Rows(Items).Select((item, i) =>
            Sales($"{item["sku"]},{item["location"]}", first, [.. Enumerable.Range(0, count).Select(day => (double)(((day + 1) * 7 + i * 3) % 11))])));
        (await Run("plan", work.Folder(
            ("items.csv", Items),
            ("sales.csv", Days("2025-10-22", 40)),
            ("in_stock.csv", "date,sku,location,in_stock\n2025-11-20,0017,North,false\n"),
            ("stock.csv", "sku,location,on_hand\n0017,North,9\nwaits,South,-4\nlumpy,South,30\n"),
            ("open_orders.csv", "sku,location,quantity,due\n0017,North,12,2025-12-02\n0017,North,24,2025-12-20\n"),
            ("forecasts.csv", "sku,location,date,mean,sd\nwaits,South,2025-12-05,40,5\n"),
            ("closures.csv", "supplier,from,to\nFarm,2025-12-05,2025-12-08\n")), "--server", node.Url)).Succeeded();
        await node.Post("sales", Days("2025-12-01", 1), "text/csv");
        await node.Post("receipts", """{"sku":"0017","location":"North","date":"2025-12-01","quantity":2}""");
        await node.Tick("2025-12-02");
        await node.Post("sale-orders", """{"id":"till-1","sku":"lumpy","location":"South","quantity":9}""");
        await node.Post("overrides", """[{"sku":"=1+1","location":"North","date":"2025-12-02","quantity":7.5},{"sku":"batch","location":"South","date":"2025-12-03","quantity":77}]""");
        await node.Post("receipts", """{"sku":"0017","location":"North","date":"2025-12-02","quantity":10}""");
        await node.Post("sales", Days("2025-12-02", 1), "text/csv");
    }

    /// <summary>What the store holds, and what of the next tick follows from that alone.</summary>
    private static async Task<JsonObject> Answers(Node node)
    {
        JsonObject answers = [];
        string[] skus = [.. (await node.Get("skus")).GetProperty("skus").EnumerateArray().Select(sku => sku.GetProperty("item"))
            .Select(item => $"?sku={Uri.EscapeDataString(item.GetProperty("sku").GetString())}&location={item.GetProperty("location")}")];
        foreach (string path in (string[])["runs", "skus", "orders?date=2025-12-01", "orders?date=2025-12-02", "sale-orders?date=2025-12-02", .. skus.SelectMany(sku => new[] { "skus/state" + sku, "skus/history" + sku })])
            answers[path] = JsonSerializer.SerializeToNode(await node.Get(path));

        await node.Tick("2025-12-03");
        answers["failures"] = JsonSerializer.SerializeToNode(await node.Get("runs/2025-12-03/failures"));
        answers["next"] = JsonSerializer.SerializeToNode(Rows((await node.Send("GET", "orders?format=csv")).Body.Replace("\"", ""))
            .Select(row => new[] { row["sku"], row["on_hand"], row["in_transit"], row["due"], row["sku"] == "batch" ? row["quantity"] : "" }));
        await Stop(node);
        return answers;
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
        (await node.Process.Exited()).Succeeded();
    }

    private static void Copy(Stream from, Stream to)
    {
        using (from)
        using (to)
            from.CopyTo(to);
    }
}

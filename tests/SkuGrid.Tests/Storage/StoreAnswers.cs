using System.Text.Json;
using System.Text.Json.Nodes;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Storage;

/// <summary>
/// What a kept store holds, and what of the next tick follows from that alone. Nothing here rests on a forecast, which
/// a later version may better.
/// </summary>
internal static class StoreAnswers
{
    public const string Events = "webhook events";

    private static readonly string[] FleetPaths =
    [
        "runs",
        "skus",
        "orders?date=2025-12-01",
        "orders?date=2025-12-02",
        "sale-orders?date=2025-12-02",
        "totals?date=2025-12-02",
        "purchase-orders",
        "suppliers",
        "bulk-changes",
        "stock?by=supplier",
        "shop",
        "keys",
        "audit?pageSize=200",
    ];

    private static readonly string[] Studies = ["studies/backtest", "studies/fill-rates"];

    /// <param name="node">A node on the store.</param>
    /// <param name="receiver">Where that node sends its events.</param>
    /// <param name="waitingEvents">How many the store has still to send.</param>
    public static async Task<JsonObject> Of(Node node, WebhookReceiver receiver, int waitingEvents)
    {
        JsonObject answers = [];
        foreach (string path in await PathsToAsk(node))
            answers[path] = JsonSerializer.SerializeToNode(await node.Get(path));

        // A study's progress is not stored.
        foreach (string path in Studies)
            answers[path] = JsonNode.Parse(await node.BodyOf("GET", path))["latest"]?.DeepClone();

        await ChildProcess.Until(() => Task.FromResult(receiver.Calls.Count >= waitingEvents), () => node.Process.Log);
        answers[Events] = JsonSerializer.SerializeToNode(
            receiver.Calls.OrderBy(call => call.Id, StringComparer.Ordinal).Select(call => new { call.Id, call.Body })
        );

        await AddNextTick(node, answers);
        return answers;
    }

    private static async Task AddNextTick(Node node, JsonObject answers)
    {
        // A store from before options were remembered refuses these lines, and stays as it is.
        answers["till lines"] = await node.StatusOf("POST", "sales", KeptShop.LaterTillLines, "text/csv");

        await node.Tick("2025-12-03");
        answers["failures"] = JsonSerializer.SerializeToNode(await node.Get("runs/2025-12-03/failures"));
        string csv = await node.BodyOf("GET", "orders?format=csv");
        answers["next"] = JsonSerializer.SerializeToNode(Rows(csv.Replace("\"", "")).Select(CellsThatFollow));
        answers["promotion is named"] = csv.Contains(KeptShop.PromotionName);
        answers["event is named"] = csv.Contains(KeptShop.EventName);
    }

    private static async Task<List<string>> PathsToAsk(Node node)
    {
        List<string> paths = [.. FleetPaths];
        JsonElement fleet = await node.Get("skus");
        foreach (JsonElement sku in fleet.Array("skus"))
        {
            JsonElement item = sku.GetProperty("item");
            string query = $"?sku={Uri.EscapeDataString(item.Text("sku"))}&location={item.GetProperty("location")}";
            paths.Add("skus/state" + query);
            paths.Add("skus/history" + query);
        }

        JsonElement purchases = await node.Get("purchase-orders");
        paths.AddRange(purchases.EnumerateArray().Select(order => "purchase-orders/" + order.Text("number")));
        return paths;
    }

    // Only the order that was overridden ahead of its tick has a quantity that follows from the store alone.
    private static string[] CellsThatFollow(Dictionary<string, string> order)
    {
        string quantity = order["sku"] == "batch" ? order["quantity"] : "";
        return [order["sku"], order["on_hand"], order["in_transit"], order["due"], quantity];
    }
}

using System.IO.Compression;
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

    public static TheoryData<string> Released =>
        [.. Directory.GetFiles(Stores).Where(IsStore).Select(Path.GetFileName)];

    public void Dispose() => work.Dispose();

    [Theory]
    [MemberData(nameof(Released))]
    public async Task A_released_store_opens_whole_and_carries_on(string name)
    {
        string file = Path.Combine(Stores, name);
        JsonObject recorded = JsonNode.Parse(File.ReadAllText(AnswersFileOf(file))).AsObject();
        int waitingEvents = recorded[StoreAnswers.Events]?.AsArray().Count ?? 0;

        JsonObject answers = await Answers(Unpacked(file), KeyOf(file), waitingEvents);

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
        string namedKey = await Fill(store);

        if (onPostgres)
            Postgres.Dump(store, file);
        else
            Copy(File.OpenRead(store), new GZipStream(File.Create(file), CompressionLevel.SmallestSize));

        JsonObject answers = await Answers(store, namedKey, KeptShop.WebhookEvents);
        File.WriteAllText(KeyFileOf(file), namedKey + "\n");
        File.WriteAllText(AnswersFileOf(file), answers.ToJsonString() + "\n");
    }

    private static bool IsStore(string file) => Path.GetExtension(file) is ".gz" or ".dump";

    private static string AnswersFileOf(string file) => Path.ChangeExtension(file, "json");

    private static string KeyFileOf(string file) => Path.ChangeExtension(file, "key");

    // Version 0.1.0 had no named keys.
    private static string KeyOf(string file) =>
        File.Exists(KeyFileOf(file)) ? File.ReadAllText(KeyFileOf(file)).Trim() : KeptShop.AdminKey;

    private static Task<Node> NodeOn(string store, WebhookReceiver receiver) =>
        new Node(store, environment: new(receiver.Variables) { ["SKUGRID_API_KEY"] = KeptShop.AdminKey }).Ready();

    private static async Task<JsonObject> Answers(string store, string key, int waitingEvents)
    {
        await using WebhookReceiver receiver = await new WebhookReceiver().Started();
        using Node node = await NodeOn(store, receiver);
        JsonObject answers = await StoreAnswers.Of(node.With(key), receiver, waitingEvents);
        await Stop(node);
        return answers;
    }

    /// <returns>A named key that the store knows.</returns>
    private async Task<string> Fill(string store)
    {
        // The events are refused, so that the store keeps them.
        await using WebhookReceiver receiver = await new WebhookReceiver { RefusalsLeft = int.MaxValue }.Started();
        using Node node = await NodeOn(store, receiver);
        string namedKey = await KeptShop.Fill(node, work);
        await Stop(node);
        return namedKey;
    }

    /// <summary>A working copy of a kept store.</summary>
    private string Unpacked(string file)
    {
        bool isSqlite = file.EndsWith(".gz", StringComparison.Ordinal);
        if (!isSqlite)
            return postgres.Restore(file);

        Copy(new GZipStream(File.OpenRead(file), CompressionMode.Decompress), File.Create(work.Store));
        return work.Store;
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

namespace SkuGrid.Tests.Cluster;

/// <summary>The date of a tick, the folder with the input that leads to it, and the orders of an undisturbed process.</summary>
internal sealed record Day(string Date, string Folder, string Orders)
{
    public string Sales => File.ReadAllText(Path.Combine(Folder, "sales.csv"));

    public string RunRequest => $$"""{"date":"{{Date}}"}""";

    public string OrdersPath => $"orders?date={Date}&format=csv";
}

internal static class TickDays
{
    private const int FirstSalesDays = 14;

    // So that every tick of these tests has SKUs that order alone, and others whose order is settled as a whole.
    private const string JointTerms = "supplier,delivery_cost\nCold store,50\n";

    /// <summary>A day with items and two weeks of sales, and then one for each further day's sales.</summary>
    public static async Task<Day[]> Days(
        this Workspace work,
        int skus,
        int count,
        bool withTerms = true,
        bool fresh = false
    )
    {
        string[] folders = Folders(work, skus, count, fresh);
        if (withTerms)
            File.WriteAllText(Path.Combine(folders[0], "suppliers.csv"), JointTerms);

        // The last tick is on the day after the generated sales.
        DateOnly firstTick = Workspace.LastGeneratedDay.AddDays(2 - count);
        List<Day> days = [];
        foreach ((int number, string folder) in folders.Index())
        {
            string orders = await work.Plan(folder, "--store", work.PathOf("undisturbed.db")).Output();
            days.Add(new($"{firstTick.AddDays(number):yyyy-MM-dd}", folder, orders));
        }

        return [.. days];
    }

    /// <summary>Sends a day's input as `plan` does, and checks the orders that come back.</summary>
    public static async Task AssertPlans(this Node node, Day day) =>
        Assert.Equal(day.Orders, await Workspace.Run("plan", day.Folder, "--server", node.Url).Output());

    public static Task SendSales(this Node node, Day day) => node.Insist("sales", day.Sales, "text/csv");

    public static Task StartRun(this Node node, Day day) => node.Insist("runs", day.RunRequest);

    public static async Task AssertEndsWithOrdersOf(this Node node, Day day)
    {
        await node.Finished(day.Date);
        Assert.Equal(day.Orders, await node.BodyOf("GET", day.OrdersPath));
    }

    private static string[] Folders(Workspace work, int skus, int count, bool fresh)
    {
        string generated = work.Generated(skus, FirstSalesDays + count - 1, fresh: fresh);
        string items = File.ReadAllText(Path.Combine(generated, "items.csv"));
        string[] lines = File.ReadAllLines(Path.Combine(generated, "sales.csv"));
        var byDate = lines.Skip(1).GroupBy(line => line[.."yyyy-MM-dd".Length]);
        IGrouping<string, string>[] dates = [.. byDate.OrderBy(date => date.Key, StringComparer.Ordinal)];

        (string, string) SalesOf(IEnumerable<string> rows) => ("sales.csv", string.Join('\n', rows.Prepend(lines[0])));

        IEnumerable<string> firstRows = dates[..FirstSalesDays].SelectMany(rows => rows);
        return
        [
            work.Folder(SalesOf(firstRows), ("items.csv", items)),
            .. dates[FirstSalesDays..].Select(rows => work.Folder(SalesOf(rows))),
        ];
    }
}

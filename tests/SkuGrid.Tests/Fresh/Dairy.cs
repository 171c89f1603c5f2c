using System.Text.Json;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Fresh;

/// <summary>
/// A shop that sells 10 MILK a day, which takes two days to come and keeps for four. It is first planned on Monday 28 April 2025.
/// </summary>
internal sealed class Dairy(Workspace work)
{
    public const int FirstDay = SteadyShop.Days;

    private static readonly Dictionary<string, string> Usual = new()
    {
        ["sku"] = "MILK",
        ["lead_time"] = "2",
        ["holding_cost"] = "0.01",
        ["lost_sale_cost"] = "2",
        ["unit_cost"] = "1",
        ["shelf_life"] = "4d",
        ["fifo_share"] = "1",
    };

    private readonly string store = work.PathOf($"{Guid.NewGuid()}.db");

    /// <summary>Its items.csv, with changes such as <c>pack_size=6</c>.</summary>
    public static (string Name, string Text) Items(params string[] changes)
    {
        Dictionary<string, string> cells = new(Usual);
        foreach (string[] change in changes.Select(each => each.Split('=')))
            cells[change[0]] = change[1];
        return ("items.csv", $"{string.Join(',', cells.Keys)}\n{string.Join(',', cells.Values)}\n");
    }

    public static (string Name, string Text) Stock(int units) => SteadyShop.Stock($"MILK,{units}\n");

    /// <summary>Each lot has its units and the days, counted from the first, of its last day.</summary>
    public static (string Name, string Text) Lots(params (int Units, int LastDay)[] lots) =>
        (
            "stock.csv",
            "sku,on_hand,expires\n" + string.Concat(lots.Select(lot => $"MILK,{lot.Units},{Iso(lot.LastDay)}\n"))
        );

    public static (string Name, string Text) Waste(int day, int units) =>
        ("waste.csv", $"date,sku,quantity\n{Iso(day)},MILK,{units}\n");

    public static string Iso(int day) => SteadyShop.Iso(FirstDay + day);

    public string Folder(params (string, string)[] files) =>
        work.Folder([Items(), SteadyShop.Sales("MILK"), Stock(0), .. files]);

    public Task<Outcome> Plan(string folder, params string[] args) => work.Plan(folder, ["--store", store, .. args]);

    public Task<Outcome> Start(params (string, string)[] files) => Plan(Folder(files));

    /// <summary>Sends what sold on the day before, and plans so many days after the first.</summary>
    public Task<Outcome> Next(int day, int sold, params (string, string)[] files) =>
        Plan(work.Folder([SalesFile($"{Iso(day - 1)},MILK,{sold}\n"), .. files]));

    /// <summary>Replays a further hundred days.</summary>
    public async Task<JsonElement> Backtest((string, string)[] files, params string[] args)
    {
        const int Days = 100;
        string folder = Folder([SalesFile(SteadyShop.Rows("{0},MILK,{1}", 0, FirstDay + Days)), .. files]);
        return await Run(["backtest", folder, "--from", Iso(0), "--warmup", "7", "--json", .. args]).Json();
    }
}

using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Cli;

/// <summary>
/// A store with one SKU, A, that orders up to 100 with a lead time of 2, so that every order can be worked out by hand.
/// Days are those of March 2025.
/// </summary>
internal sealed class MarchStore(Workspace work, string store)
{
    public static readonly (string, string) Items = (
        "items.csv",
        "sku,lead_time,holding_cost,lost_sale_cost,policy,policy_parameter\nA,2,1,9,base-stock,100\n"
    );

    private const int FirstDay = 10;

    /// <summary>Plans the 10th, after a week of selling 5 a day. The first order, of 100, is due on the 12th.</summary>
    public static async Task<MarchStore> Start(Workspace work, string store = null)
    {
        store ??= work.Store;
        string folder = work.Folder(Items, SalesFile(SteadySales("A", "2025-03-03", quantity: 5, days: 7)));
        Assert.Equal((0, 0, 100), Figures(await work.Plan(folder, "--store", store)));
        return new(work, store);
    }

    public static (string, string) Received(int day, int quantity) =>
        ("receipts.csv", $"date,sku,quantity\n2025-03-{day:00},A,{quantity}\n");

    /// <summary>An empty quantity gives the order back to the policy.</summary>
    public static (string, string) Override(int day, string quantity) =>
        ("overrides.csv", $"date,sku,quantity\n2025-03-{day},A,{quantity}\n");

    public static (double OnHand, double InTransit, double Order) Figures(Outcome plan) =>
        (plan.Number("on_hand"), plan.Number("in_transit"), plan.Number("quantity"));

    /// <summary>Plans a day, with nothing sold since the start unless a file says so.</summary>
    public Task<Outcome> Plan(int day, params (string Name, string Text)[] files) => PlanWith([], day, files);

    public Task<Outcome> Replan(int day, params (string Name, string Text)[] files) =>
        PlanWith(["--replan"], day, files);

    private Task<Outcome> PlanWith(string[] options, int day, (string Name, string Text)[] files)
    {
        string noSales = SteadySales("A", "2025-03-10", quantity: 0, days: day - FirstDay);
        string folder = work.Folder([SalesFile(noSales), .. files]);
        return work.Plan(folder, ["--date", $"2025-03-{day}", "--store", store, .. options]);
    }
}

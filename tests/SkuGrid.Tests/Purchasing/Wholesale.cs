using System.Globalization;
using System.Text.Json;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Purchasing;

/// <summary>
/// A shop that buys A, B and C from Mill. Each sells 10 a day, costs 2, comes in packs of 6 and takes two days. It is first
/// planned on day 56, Monday 28 April 2025.
/// </summary>
internal sealed class Wholesale(Workspace work, string store = null)
{
    public const int FirstDay = SteadyShop.Days;
    public const string FirstNumber = "PO-20250428-1";

    public const string Items = """
        sku,name,supplier_code,supplier,lead_time,unit_cost,holding_cost,lost_sale_cost,pack_size
        A,Flour,M-1,Mill,2,2,0.02,1,6
        B,Żurek mix,M-2,Mill,2,2,0.02,1,6
        C,=1+1,M-3,Mill,2,2,0.02,1,6
        """;

    public static readonly string[] Skus = ["A", "B", "C"];

    public string Store { get; } = store ?? work.Store;

    public static (string, string) Suppliers(string columns, string values) =>
        ("suppliers.csv", $"supplier,{columns}\nMill,{values}\n");

    public static (string, string) Stock(int each) =>
        SteadyShop.Stock(string.Concat(Skus.Select(sku => $"{sku},{each}\n")));

    public static double Total(Outcome plan, string column) =>
        plan.Rows.Sum(row => double.Parse(row[column], CultureInfo.InvariantCulture));

    public static (string, string) SalesOfDay(int day) =>
        SalesFile(string.Concat(Skus.Select(sku => SteadyShop.Rows($"{{0}},{sku},{{1}}", day, day + 1))));

    /// <summary>Its items and sales, and so many of each on the shelf. A file of the same name replaces one of those.</summary>
    public string FirstFolder(int stock, params (string Name, string Text)[] files) =>
        work.Folder([("items.csv", Items), SteadyShop.Sales(Skus), Stock(stock), .. files]);

    public Task<Outcome> Start(int stock, params (string, string)[] files) => Plan(FirstFolder(stock, files));

    /// <summary>Sends the sales of the day before, and plans so many days after the first.</summary>
    public Task<Outcome> Next(int days, params (string, string)[] files) =>
        Plan(work.Folder([SalesOfDay(FirstDay + days - 1), .. files]));

    public Task<Outcome> Plan(string folder, params string[] args) => work.Plan(folder, ["--store", Store, .. args]);

    public Task<Outcome> Orders(params string[] args) => Run(["purchase-orders", "--store", Store, .. args]);

    public async Task<JsonElement> Order(string number = FirstNumber) => (await Orders(number, "--json").Json())[0];
}

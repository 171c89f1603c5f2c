using Microsoft.AspNetCore.Components;
using SkuGrid.Files;
using SkuGrid.Storage;
using SkuGrid.Web.Dashboard.Parts;

namespace SkuGrid.Web.Dashboard.Pages;

/// <summary>What the stock is worth and what it loses, over time and by part.</summary>
public partial class StockPage
{
    private StockReport? report;
    private Breakdown by;
    private PartSums[] parts = [];
    private Trend[] trends = [];

    [SupplyParameterFromQuery(Name = "by")]
    private string? AskedBreakdown { get; set; }

    internal override async Task LoadListAsync()
    {
        SkuFilter filter = PlaceFilter;
        Breakdown asked = InputQuery.ParseChoice<Breakdown>(AskedBreakdown, "by") ?? Breakdown.Group;
        StockReport? read = await ReadAsync(session => StockReport.ReadAsync(session, filter));
        parts = read is null ? [] : await ReadAsync(session => read.PartsAsync(session, filter, asked));

        // What was ordered is kept for the whole fleet alone.
        RunTotals[] ordered =
            filter == new SkuFilter() ? await ReadAsync(session => session.RunTotalsAsync(StockReport.PlansKept)) : [];
        trends = [.. TrendsOf(read), .. TrendsOf(ordered)];
        report = read;
        by = asked;
    }

    private static string Name(Breakdown breakdown) => Choices<Breakdown>.Name(breakdown);

    private static Trend[] TrendsOf(RunTotals[] plans)
    {
        Sample[] units = [.. plans.Select(plan => new Sample(plan.Period.Number, plan.Ordered))];
        return plans.Length > 1 ? [Trend.Of(new Series("Units ordered", Mark.Area, Colour: 5, units))] : [];
    }

    private Trend[] TrendsOf(StockReport? sums)
    {
        if (sums is not { Plans.Count: > 1 })
            return [];

        bool hasMoney = sums.Latest.Stock.HasMoney();
        string unit = hasMoney ? Shop.Format.Currency : "units";
        Trend Area(string name, int colour, Sample[] points) =>
            Trend.Of(new Series(unit.Length > 0 ? $"{name}, {unit}" : name, Mark.Area, colour, points));

        return
        [
            Area("Stock", colour: 0, Trend.OfStock(sums, stock => hasMoney ? stock.StockValue : stock.OnHand)),
            Trend.Of(
                new Series(
                    "Days of cover",
                    Mark.Line,
                    Colour: 1,
                    Trend.OfStock(sums, stock => stock.DaysOfCover(sums.Calendar))
                )
            ),
            Area(
                StockText.LostLabel(sums.Latest.Stock),
                colour: 3,
                Trend.OfTrade(sums, trade => hasMoney ? trade.LostMargin : trade.Lost)
            ),
            Area("Waste", colour: 4, Trend.OfTrade(sums, trade => hasMoney ? trade.WasteValue : trade.Wasted)),
            Area("Dead stock", colour: 2, Trend.OfStock(sums, stock => hasMoney ? stock.DeadValue : stock.Dead)),
        ];
    }

    /// <summary>A group opens its subgroups, and one that has none its products.</summary>
    private string? AddressOf(PartSums part)
    {
        if (part.Name.Length == 0)
            return null;

        return by switch
        {
            Breakdown.Group when part.Name == Group => Links.To("/skus", PlaceFilter),
            Breakdown.Group => Links.To("/stock", PlaceFilter with { Group = part.Name }),
            Breakdown.Supplier => Links.To("/stock", PlaceFilter with { Supplier = part.Name }),
            Breakdown.Location => Links.To("/stock", PlaceFilter with { Location = part.Name }),
            _ => Links.To("/stock", PlaceFilter with { Class = part.Name }),
        };
    }
}

using SkuGrid.Planning.Backtests;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;
using static System.FormattableString;
using static SkuGrid.Files.SvgPlot;

namespace SkuGrid.Files;

/// <summary>A backtest as one self-contained HTML page. The first policy is compared with the others.</summary>
internal static class BacktestReport
{
    private const int SkusShown = 10;

    private const string Style =
        ":root { color-scheme: light dark; --ink: light-dark(#1c2430, #e6eaf0); "
        + "--soft: light-dark(#566173, #a3adbd); --line: light-dark(#dfe3ea, #333c4a) }\n"
        + "body { font: 15px/1.5 system-ui, sans-serif; color: var(--ink); "
        + "max-width: 1100px; margin: 2rem auto; padding: 0 1rem }\n"
        + "h1 { margin-bottom: 0 } h2 { font-size: 1.1rem; margin: 2rem 0 .5rem } p { color: var(--soft) }\n"
        + "table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }\n"
        + "th, td { padding: .35rem .6rem; text-align: right; border-bottom: 1px solid var(--line) }\n"
        + "th:first-child, td:first-child { text-align: left; overflow-wrap: anywhere }\n"
        + ".pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 420px), 1fr)); "
        + "gap: 0 2.5rem }\n"
        + ".key { display: inline-block; width: .75rem; height: .75rem; border-radius: 50%; margin-right: .45rem }\n"
        + ".bar { height: .7rem; border-radius: 2px } .legend span { margin-right: 1rem; white-space: nowrap }\n"
        + "svg text { fill: var(--soft); font-size: 12px } .grid { stroke: var(--line) }";

    private const string Green = "#009e73";
    private const string Vermilion = "#d55e00";

    private static readonly string[] Colours =
    [
        "#0072b2",
        "#e69f00",
        Green,
        "#cc79a7",
        Vermilion,
        "#56b4e9",
        "#8a8a8a",
    ];

    private static readonly Side Gains = new("gain", Sign: 1, Green);
    private static readonly Side Losses = new("lose", Sign: -1, Vermilion);

    public static void Write(TextWriter page, Backtest backtest, IReadOnlyList<BacktestResult> results)
    {
        string legend = Legend(results);
        page.Write(
            $"""
            <!doctype html>
            <html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>SkuGrid backtest</title><style>{Style}</style>
            <main><h1>Backtest</h1>
            <p>{Scope(backtest, results[0])} Each order used only the sales before it.</p>
            {PolicyTable(results)}
            <p>{Encode(string.Join(' ', BacktestRemarks.Of(results)))}</p>
            <div class="pair"><section><h2>Cost over time</h2>{CostOverTime(backtest, results)}{legend}</section>
            <section><h2>Service against stock</h2>{ServiceAgainstStock(results)}{legend}</section></div>
            {GainsAndLosses(backtest.History, results)}</main></html>

            """
        );
    }

    private static string Scope(Backtest backtest, BacktestResult own)
    {
        SalesHistory history = backtest.History;
        PeriodCalendar calendar = history.Calendar;
        string first = calendar.Name(backtest.FirstCounted);
        string last = calendar.Name(history.End - 1);
        int periods = own.CostByPeriod.Length;
        return Invariant($"{history.Items.Count:N0} SKUs over {periods:N0} {calendar.Noun()}s, {first} to {last}.");
    }

    private static string ColourOf(int index) => Colours[index % Colours.Length];

    /// <summary>A policy's name behind a dot of its colour.</summary>
    private static string Key(BacktestResult result, int index) =>
        $"""<i class="key" style="background:{ColourOf(index)}"></i>{Encode(result.Policy)}""";

    private static string Legend(IReadOnlyList<BacktestResult> results)
    {
        IEnumerable<string> keys = results.Select((result, index) => $"<span>{Key(result, index)}</span>");
        return $"""<p class="legend">{string.Join(' ', keys)}</p>""";
    }

    private static string PolicyTable(IReadOnlyList<BacktestResult> results)
    {
        BacktestResult own = results[0];
        bool hasOtherCosts = results.Any(result => result.BackorderCost + result.OrderCost + result.DeliveryCost > 0);
        string shortage = hasOtherCosts ? "Shortage and ordering" : "Lost sales";
        if (results.Any(result => result.WasteCost > 0))
            shortage += ", and waste";
        string header =
            $"<tr><th>Policy<th>Cost<th>Against {Encode(own.Policy)}<th>Holding<th>{shortage}"
            + "<th>Fill rate<th>Average stock<th>Order variability (cv)";
        IEnumerable<string> rows = results.Select((result, index) => PolicyRow(result, index, own));
        return $"<table>{header}{string.Concat(rows)}</table>";
    }

    private static string PolicyRow(BacktestResult result, int index, BacktestResult own)
    {
        bool isCompared = index > 0 && own.Cost != 0;
        return Row(
            Key(result, index),
            Invariant($"{result.Cost:N0}"),
            isCompared ? Invariant($"{result.Cost / own.Cost - 1:+0.0%;-0.0%}") : "",
            Invariant($"{result.HoldingCost:N0}"),
            Invariant($"{result.Cost - result.HoldingCost:N0}"),
            Invariant($"{result.FillRate:0.0%}"),
            Invariant($"{result.AverageStock:N0}"),
            Invariant($"{result.OrderCv:N2}")
        );
    }

    private static string Row(params string[] cells) => "<tr><td>" + string.Join("<td>", cells);

    private static SvgPlot CostOverTime(Backtest backtest, IReadOnlyList<BacktestResult> results)
    {
        string PeriodName(double elapsed) => backtest.History.Calendar.Name(backtest.FirstCounted + (int)elapsed);

        double highestCost = results.Max(result => result.Cost);
        var time = new Axis("Period", 0, results[0].CostByPeriod.Length, PeriodName, LeastStep: 1);
        var cost = new Axis("Cost so far", 0, Math.Max(1, highestCost), Figure);
        SvgPlot plot = WithAxes("Cumulative cost of each policy", time, cost);

        // The first policy is drawn last, so that it lies on top.
        for (int index = results.Count - 1; index >= 0; index--)
            plot.Line(results[index].Policy, ColourOf(index), CumulativeCost(results[index]));
        return plot;
    }

    private static List<Point> CumulativeCost(BacktestResult result)
    {
        List<Point> points = [new(0, 0)];
        double total = 0;
        for (int elapsed = 1; elapsed <= result.CostByPeriod.Length; elapsed++)
        {
            total += result.CostByPeriod[elapsed - 1];
            points.Add(new(elapsed, total));
        }

        return points;
    }

    private static SvgPlot ServiceAgainstStock(IReadOnlyList<BacktestResult> results)
    {
        // Each axis reaches a little beyond the dots.
        double lowStock = 0.9 * results.Min(result => result.AverageStock);
        double highStock = 1.1 * results.Max(result => result.AverageStock) + 0.1;
        double lowFillRate = Math.Max(0, results.Min(result => result.FillRate) - 0.01);
        double highFillRate = Math.Min(1, results.Max(result => result.FillRate) + 0.01);
        var stock = new Axis("Average stock, units", lowStock, highStock, Figure);
        var fillRate = new Axis("Fill rate", lowFillRate, highFillRate, share => Invariant($"{share:0.#%}"));
        SvgPlot plot = WithAxes("Fill rate against average stock of each policy", stock, fillRate);
        for (int index = results.Count - 1; index >= 0; index--)
        {
            BacktestResult result = results[index];
            plot.Dot(result.Policy, ColourOf(index), new Point(result.AverageStock, result.FillRate));
        }

        return plot;
    }

    // Against the last policy run, which by default is the textbook rule at its best.
    private static string GainsAndLosses(SalesHistory history, IReadOnlyList<BacktestResult> results)
    {
        if (results.Count == 1)
            return "<p>Run a second policy to see which SKUs gain and lose.</p>";

        BacktestResult own = results[0];
        BacktestResult other = results[^1];
        SkuCosts[] skus =
        [
            .. history.Items.Select((item, i) => new SkuCosts(item.Id, own.Shelves[i].Cost, other.Shelves[i].Cost)),
        ];
        string gains = SkuTable(Gains, skus, Encode(own.Policy), Encode(other.Policy));
        string losses = SkuTable(Losses, skus, Encode(own.Policy), Encode(other.Policy));
        return $"""<div class="pair">{gains}{losses}</div>""";
    }

    private static string SkuTable(Side side, SkuCosts[] skus, string ownPolicy, string otherPolicy)
    {
        double largest = skus.Max(sku => Math.Abs(sku.Saved));
        SkuCosts[] shown = [.. skus.Where(sku => side.Of(sku) > 0).OrderByDescending(side.Of).Take(SkusShown)];
        string rows = string.Concat(shown.Select(sku => SkuRow(side, sku, largest)));
        return $"<section><h2>SKUs that {side.Verb} most against {otherPolicy}</h2>"
            + $"<table><tr><th>SKU<th>{ownPolicy}<th>{otherPolicy}<th>Difference<td>"
            + (shown.Length > 0 ? rows : "<tr><td colspan=5>None")
            + "</table></section>";
    }

    private static string SkuRow(Side side, SkuCosts sku, double largest)
    {
        string figures = Row(Encode(sku.Id.ToString()), Figure(sku.Own), Figure(sku.Other), Figure(side.Of(sku)));
        double percent = 100 * side.Of(sku) / largest;
        string bar = Invariant($"""<div class="bar" style="width:{percent:F0}%;background:{side.Colour}"></div>""");
        return $"""{figures}<td style="width:25%">{bar}""";
    }

    private static string Figure(double value) => value >= 100 ? Invariant($"{value:N0}") : Invariant($"{value:0.##}");

    /// <summary>What a SKU cost under the first policy, and under the one that it is compared with.</summary>
    private readonly record struct SkuCosts(SkuId Id, double Own, double Other)
    {
        public double Saved => Other - Own;
    }

    /// <summary>The SKUs that gain, or those that lose.</summary>
    private sealed record Side(string Verb, int Sign, string Colour)
    {
        /// <summary>The SKU's gain or loss, which is positive if it belongs on this side.</summary>
        public double Of(SkuCosts sku) => Sign * sku.Saved;
    }
}

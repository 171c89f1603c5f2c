using SkuGrid.Planning;
using static System.FormattableString;
using static SkuGrid.Files.SvgPlot;

namespace SkuGrid.Files;

/// <summary>A backtest as one self-contained HTML page.</summary>
internal static class BacktestReport
{
    private const string Style = """
        :root { color-scheme: light dark; --ink: light-dark(#1c2430, #e6eaf0); --soft: light-dark(#566173, #a3adbd); --line: light-dark(#dfe3ea, #333c4a) }
        body { font: 15px/1.5 system-ui, sans-serif; color: var(--ink); max-width: 1100px; margin: 2rem auto; padding: 0 1rem }
        h1 { margin-bottom: 0 } h2 { font-size: 1.1rem; margin: 2rem 0 .5rem } p { color: var(--soft) }
        table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }
        th, td { padding: .35rem .6rem; text-align: right; border-bottom: 1px solid var(--line) }
        th:first-child, td:first-child { text-align: left; overflow-wrap: anywhere }
        .pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 420px), 1fr)); gap: 0 2.5rem }
        .key { display: inline-block; width: .75rem; height: .75rem; border-radius: 50%; margin-right: .45rem }
        .bar { height: .7rem; border-radius: 2px } .legend span { margin-right: 1rem; white-space: nowrap }
        svg text { fill: var(--soft); font-size: 12px } .grid { stroke: var(--line) }
        """;

    private static readonly string[] Colours = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#8a8a8a"];

    public static void Write(TextWriter page, Backtest backtest, IReadOnlyList<BacktestResult> results)
    {
        SalesHistory history = backtest.History;
        BacktestResult own = results[0];
        string Key(int i) => $"""<i class="key" style="background:{Colours[i % Colours.Length]}"></i>{Encode(results[i].Policy)}""";
        string legend = $"""<p class="legend">{string.Join(' ', results.Select((_, i) => $"<span>{Key(i)}</span>"))}</p>""";
        IEnumerable<string> rows = results.Select((result, i) => Invariant(
            $"<tr><td>{Key(i)}<td>{result.Cost:N0}<td>{(i == 0 || own.Cost == 0 ? "" : Invariant($"{result.Cost / own.Cost - 1:+0.0%;-0.0%}"))}<td>{result.HoldingCost:N0}<td>{result.Cost - result.HoldingCost:N0}<td>{result.FillRate:0.0%}<td>{result.AverageStock:N0}<td>{result.OrderCv:N2}"));
        page.Write(Invariant($"""
            <!doctype html>
            <html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>SkuGrid backtest</title><style>{Style}</style>
            <main><h1>Backtest</h1>
            <p>{history.Items.Count:N0} SKUs over {own.CostByPeriod.Length:N0} {history.Calendar.Noun()}s, {history.Calendar.Name(backtest.FirstCounted)} to {history.Calendar.Name(history.End - 1)}. Each order used only the sales before it.</p>
            <table><tr><th>Policy<th>Cost<th>Against {Encode(own.Policy)}<th>Holding<th>{ShortageHeader(results)}<th>Fill rate<th>Average stock<th>Order variability (cv){string.Concat(rows)}</table>
            <div class="pair"><section><h2>Cost over time</h2>{CostOverTime(backtest, results)}{legend}</section>
            <section><h2>Service against stock</h2>{ServiceAgainstStock(results)}{legend}</section></div>
            {GainsAndLosses(history, results)}</main></html>

            """));
    }

    private static string ShortageHeader(IReadOnlyList<BacktestResult> results) => results.Any(result => result.BackorderCost + result.OrderCost > 0) ? "Shortage and ordering" : "Lost sales";

    private static SvgPlot CostOverTime(Backtest backtest, IReadOnlyList<BacktestResult> results)
    {
        var plot = new SvgPlot(
            "Cumulative cost of each policy",
            new("Period", 0, results[0].CostByPeriod.Length, t => backtest.History.Calendar.Name(backtest.FirstCounted + (int)t), LeastStep: 1),
            new("Cost so far", 0, Math.Max(1, results.Max(result => result.Cost)), Figure));
        for (int i = results.Count - 1; i >= 0; i--)
        {
            double total = 0;
            plot.Line(results[i].Policy, Colours[i % Colours.Length], results[i].CostByPeriod.Select((cost, t) => (t + 1.0, total += cost)).Prepend((0, 0)));
        }

        return plot;
    }

    private static SvgPlot ServiceAgainstStock(IReadOnlyList<BacktestResult> results)
    {
        var plot = new SvgPlot(
            "Fill rate against average stock of each policy",
            new("Average stock, units", 0.9 * results.Min(result => result.AverageStock), 1.1 * results.Max(result => result.AverageStock) + 0.1, Figure),
            new("Fill rate", Math.Max(0, results.Min(result => result.FillRate) - 0.01), Math.Min(1, results.Max(result => result.FillRate) + 0.01), share => Invariant($"{share:0.#%}")));
        for (int i = results.Count - 1; i >= 0; i--)
            plot.Dot(results[i].Policy, Colours[i % Colours.Length], results[i].AverageStock, results[i].FillRate);
        return plot;
    }

    // Against the last policy run, which by default is the textbook rule.
    private static string GainsAndLosses(SalesHistory history, IReadOnlyList<BacktestResult> results)
    {
        (BacktestResult own, BacktestResult other) = (results[0], results[^1]);
        if (results.Count == 1)
            return "<p>Run a second policy to see which SKUs gain and lose.</p>";
        double[] saved = [.. other.CostBySku.Zip(own.CostBySku, (theirs, ours) => theirs - ours)];
        double largest = saved.Max(Math.Abs);
        string Side(string verb, int sign, string colour) =>
            $"<section><h2>SKUs that {verb} most against {Encode(other.Policy)}</h2><table><tr><th>SKU<th>{Encode(own.Policy)}<th>{Encode(other.Policy)}<th>Difference<td>"
            + string.Concat(Enumerable.Range(0, saved.Length).Where(i => sign * saved[i] > 0).OrderByDescending(i => sign * saved[i]).Take(10).Select(i => Invariant(
                $"""<tr><td>{Encode(history.Items[i].Id.ToString())}<td>{Figure(own.CostBySku[i])}<td>{Figure(other.CostBySku[i])}<td>{Figure(sign * saved[i])}<td style="width:25%"><div class="bar" style="width:{100 * sign * saved[i] / largest:F0}%;background:{colour}"></div>""")).DefaultIfEmpty("<tr><td colspan=5>None"))
            + "</table></section>";
        return $"""<div class="pair">{Side("gain", 1, Colours[2])}{Side("lose", -1, Colours[4])}</div>""";
    }

    private static string Figure(double value) => value >= 100 ? Invariant($"{value:N0}") : Invariant($"{value:0.##}");
}

using Microsoft.AspNetCore.Components;
using Radzen.Blazor;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>A card with a chart of some series, its legend, and a description for screen readers.</summary>
public partial class Chart
{
    private const int ColoursInStyleSheet = 6;

    // An axis of shares starts here or lower, so that it has a length even where every value is 1.
    private const double HighestStartOfShares = 0.98;

    private Axis xAxis;
    private Axis yAxis;

    /// <summary>The heading.</summary>
    [Parameter, EditorRequired]
    public string Title { get; set; } = "";

    /// <summary>What to draw, from the back.</summary>
    [Parameter, EditorRequired]
    public IReadOnlyList<Series> Content { get; set; } = [];

    /// <summary>Names the horizontal axis. Without a name it counts periods.</summary>
    [Parameter]
    public string? TitleX { get; set; }

    /// <summary>Whether the values are shares, whose axis ends at 1 and need not begin at 0.</summary>
    [Parameter]
    public bool Shares { get; set; }

    /// <summary>In pixels.</summary>
    [Parameter]
    public int Height { get; set; } = 210;

    /// <summary>A line below the chart.</summary>
    [Parameter]
    public string? Note { get; set; }

    private Series[] Shown => [.. Content.Where(series => series.Points.Count > 0)];

    private IEnumerable<Series> Legend => Shown.Length > 1 ? Shown.DistinctBy(series => series.Name) : [];

    private string Description => string.Join("; ", Shown.DistinctBy(series => series.Name).Select(Describe));

    private string HeightStyle => $"height: {Height}px";

    /// <inheritdoc/>
    protected override void OnParametersSet()
    {
        Sample[] points = [.. Content.SelectMany(series => series.Points).DefaultIfEmpty(new Sample(0, 0))];
        xAxis = HorizontalAxis(points);
        yAxis = VerticalAxis(points);
    }

    // One point makes no line.
    private static Mark MarkOf(Series series) => series.Points.Count == 1 ? Mark.Dots : series.Mark;

    private static LineType LineTypeOf(Series series) => series.Mark == Mark.Dashed ? LineType.Dashed : LineType.Solid;

    private static string Colour(Series series) => $"var(--series-{series.Colour % ColoursInStyleSheet})";

    private static string Tint(Series series) => $"color-mix(in srgb, {Colour(series)} 16%, transparent)";

    private Axis HorizontalAxis(Sample[] points)
    {
        double first = points.Min(point => point.X);
        double last = points.Max(point => point.X);
        if (TitleX is null)
            return Axis.OfPeriods(first, last);

        // A margin on each side, and some length even where all points are at 0.
        return Axis.Rounded(0.95 * first, 1.02 * last + 1e-3);
    }

    private Axis VerticalAxis(Sample[] points)
    {
        double lowest = points.Min(point => point.Y);
        if (Shares)
            return Axis.Rounded(Math.Min(HighestStartOfShares, lowest), 1);

        double highest = points.Max(point => point.Y);
        return Axis.Rounded(Math.Min(0, lowest), Math.Max(1, highest));
    }

    private string Describe(Series series)
    {
        Sample last = series.Points[^1];
        return $"{series.Name}, ending at {FormatY(last.Y)} at {FormatX(last.X)}";
    }

    private string FormatX(double value) => TitleX is null ? Shop.Axis(value) : Shop.Short(value);

    private string FormatY(double value) => Shares ? Shop.Short(100 * value) + "%" : Shop.Short(value);

    private string LabelX(object value) => FormatX(Convert.ToDouble(value, null));

    private string LabelY(object value) => FormatY(Convert.ToDouble(value, null));
}

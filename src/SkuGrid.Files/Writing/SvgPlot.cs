using System.Net;
using System.Text;
using static System.FormattableString;

namespace SkuGrid.Files;

/// <summary>A chart with two axes, as inline SVG, so that a report needs no script and no other file.</summary>
internal sealed class SvgPlot
{
    private const double Width = 520;
    private const double Height = 320;

    // The margins around the plotted area.
    private const double Left = 68;
    private const double Right = 24;
    private const double Top = 12;
    private const double Bottom = 48;

    private readonly StringBuilder svg = new();
    private readonly Axis xAxis;
    private readonly Axis yAxis;

    private SvgPlot(Axis xAxis, Axis yAxis)
    {
        this.xAxis = xAxis;
        this.yAxis = yAxis;
    }

    /// <summary>A chart with its axes drawn, and nothing in it yet.</summary>
    public static SvgPlot WithAxes(string description, Axis xAxis, Axis yAxis)
    {
        var plot = new SvgPlot(xAxis, yAxis);
        plot.Append($"""<svg viewBox="0 0 {Width} {Height}" role="img" aria-label="{Encode(description)}">""");
        plot.DrawTicks();
        plot.DrawTitles();
        return plot;
    }

    public static string Encode(string text) => WebUtility.HtmlEncode(text);

    public void Line(string name, string colour, IEnumerable<Point> points)
    {
        string path = string.Join(' ', points.Select(point => Invariant($"{X(point.X):F1},{Y(point.Y):F1}")));
        Append($"""<polyline fill="none" stroke="{colour}" stroke-width="2" points="{path}">""");
        Append($"<title>{Encode(name)}</title></polyline>");
    }

    public void Dot(string name, string colour, Point at)
    {
        Append($"""<circle cx="{X(at.X):F1}" cy="{Y(at.Y):F1}" r="7" fill="{colour}" fill-opacity=".85">""");
        Append($"<title>{Encode(name)}</title></circle>");
    }

    public override string ToString() => svg + "</svg>";

    private void DrawTicks()
    {
        foreach (double tick in yAxis.Ticks())
        {
            string label = Encode(yAxis.Label(tick));
            Append($"""<path class="grid" d="M{Left} {Y(tick):F1}H{Width - Right}"/>""");
            Append($"""<text x="{Left - 8}" y="{Y(tick) + 4:F1}" text-anchor="end">{label}</text>""");
        }

        foreach (double tick in xAxis.Ticks())
        {
            string label = Encode(xAxis.Label(tick));
            Append($"""<text x="{X(tick):F1}" y="{Height - Bottom + 18}" text-anchor="middle">{label}</text>""");
        }
    }

    private void DrawTitles()
    {
        const double MiddleX = (Left + Width - Right) / 2;
        const double MiddleY = (Top + Height - Bottom) / 2;
        string xTitle = Encode(xAxis.Title);
        string yTitle = Encode(yAxis.Title);
        Append($"""<text x="{MiddleX}" y="{Height - 6}" text-anchor="middle">{xTitle}</text>""");
        Append($"""<text transform="translate(12 {MiddleY}) rotate(-90)" text-anchor="middle">{yTitle}</text>""");
    }

    private void Append(FormattableString markup) => svg.Append(Invariant(markup));

    private double X(double value) => Left + xAxis.Share(value) * (Width - Left - Right);

    private double Y(double value) => Height - Bottom - yAxis.Share(value) * (Height - Top - Bottom);

    /// <summary>A point in the units of the axes.</summary>
    internal readonly record struct Point(double X, double Y);

    internal sealed record Axis(string Title, double Low, double High, Func<double, string> Label, double LeastStep = 0)
    {
        private const double Tolerance = 1e-9;
        private const double UsualSteps = 5;
        private const double MostSteps = 5.5;

        private static readonly double[] RoundFactors = [1, 2, 5, 10];

        private double Span => Math.Max(High - Low, Tolerance);

        /// <summary>How far along the axis a value lies, from 0 to 1.</summary>
        public double Share(double value) => (value - Low) / Span;

        /// <summary>At most six round values.</summary>
        public IEnumerable<double> Ticks()
        {
            double step = Math.Max(LeastStep, RoundStep());
            double last = High + Tolerance * step;
            for (double multiple = Math.Ceiling(Low / step); multiple * step <= last; multiple++)
            {
                // Adding zero turns -0, which would be printed with its sign, into 0.
                yield return multiple * step + 0.0;
            }
        }

        private double RoundStep()
        {
            double powerOfTen = Math.Pow(10, Math.Floor(Math.Log10(Span / UsualSteps)));
            double factor = RoundFactors.First(each => each * powerOfTen >= Span / MostSteps);
            return factor * powerOfTen;
        }
    }
}

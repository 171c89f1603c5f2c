using System.Net;
using System.Text;
using static System.FormattableString;

namespace SkuGrid.Files;

/// <summary>A chart with two axes, as inline SVG, so that a report needs no script and no other file.</summary>
internal sealed class SvgPlot
{
    private const double Width = 520, Height = 320, Left = 68, Right = 24, Top = 12, Bottom = 48;

    private readonly StringBuilder svg = new();
    private readonly Axis x, y;

    public SvgPlot(string description, Axis x, Axis y)
    {
        (this.x, this.y) = (x, y);
        svg.Append(Invariant($"""<svg viewBox="0 0 {Width} {Height}" role="img" aria-label="{Encode(description)}">"""));
        foreach (double tick in y.Ticks())
            svg.Append(Invariant($"""<path class="grid" d="M{Left} {Y(tick):F1}H{Width - Right}"/><text x="{Left - 8}" y="{Y(tick) + 4:F1}" text-anchor="end">{Encode(y.Label(tick))}</text>"""));
        foreach (double tick in x.Ticks())
            svg.Append(Invariant($"""<text x="{X(tick):F1}" y="{Height - Bottom + 18}" text-anchor="middle">{Encode(x.Label(tick))}</text>"""));
        svg.Append(Invariant($"""<text x="{(Left + Width - Right) / 2}" y="{Height - 6}" text-anchor="middle">{Encode(x.Title)}</text>"""));
        svg.Append(Invariant($"""<text transform="translate(12 {(Top + Height - Bottom) / 2}) rotate(-90)" text-anchor="middle">{Encode(y.Title)}</text>"""));
    }

    public static string Encode(string text) => WebUtility.HtmlEncode(text);

    public void Line(string name, string colour, IEnumerable<(double X, double Y)> points) => svg.Append(Invariant(
        $"""<polyline fill="none" stroke="{colour}" stroke-width="2" points="{string.Join(' ', points.Select(point => Invariant($"{X(point.X):F1},{Y(point.Y):F1}")))}"><title>{Encode(name)}</title></polyline>"""));

    public void Dot(string name, string colour, double atX, double atY) =>
        svg.Append(Invariant($"""<circle cx="{X(atX):F1}" cy="{Y(atY):F1}" r="7" fill="{colour}" fill-opacity=".85"><title>{Encode(name)}</title></circle>"""));

    public override string ToString() => svg + "</svg>";

    private double X(double value) => Left + x.Share(value) * (Width - Left - Right);

    private double Y(double value) => Height - Bottom - y.Share(value) * (Height - Top - Bottom);

    internal sealed record Axis(string Title, double Low, double High, Func<double, string> Label, double LeastStep = 0)
    {
        private double Span => Math.Max(High - Low, 1e-9);

        public double Share(double value) => (value - Low) / Span;

        /// <summary>At most six round values.</summary>
        public IEnumerable<double> Ticks()
        {
            double power = Math.Pow(10, Math.Floor(Math.Log10(Span / 5))), step = Math.Max(LeastStep, ((double[])[1, 2, 5, 10]).First(factor => factor * power >= Span / 5.5) * power);
            for (double tick = Math.Ceiling(Low / step); tick * step <= High + 1e-9 * step; tick++)
                yield return tick * step + 0.0;
        }
    }
}

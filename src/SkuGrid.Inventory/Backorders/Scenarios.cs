using System.Globalization;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace SkuGrid.Inventory;

/// <summary>
/// The scenarios of Hurley et al., section 6: 40 periods of about 400 units, learned over 12 periods.
/// The paper leaves the curves, the crash, the sine's phase, the learning profiles and the wide correlations open.
/// </summary>
internal static class Scenarios
{
    private const int Horizon = 40, Window = 12;
    private const double Level = 400, Swing = 300, Middle = (Horizon - 1) / 2.0;

    private static readonly Dictionary<string, Scenario> ByName = Build().ToDictionary(StringComparer.OrdinalIgnoreCase);

    public static IReadOnlyList<string> Names { get; } = [.. Build().Select(each => each.Key)];

    /// <returns>Null where there is no scenario of that name.</returns>
    public static ForecastEvolution? Named(string name, int leadTime, double backorderCost)
    {
        if (!ByName.TryGetValue(name, out Scenario? scenario))
            return null;
        double[] weights = [.. Enumerable.Range(0, Window).Select(scenario.Learning)];
        double perWeight = Math.Log(1 + scenario.Cv * scenario.Cv) / weights.Sum();
        Matrix<double> correlations = Matrix<double>.Build.Dense(Window, Window, (i, j) => Math.Abs(i - j) is > 0 and var apart && apart <= scenario.Band ? scenario.Sign(apart) : 0);

        // A correlation of 0.5 is impossible across a wide band, so it is held just inside what is positive definite.
        double strength = scenario.Band == 0 ? 0 : Math.Min(0.5, -0.98 / correlations.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real));
        return new(
            [.. Enumerable.Range(0, Horizon).Select(scenario.Forecast)],
            correlations.MapIndexed((i, j, sign) => (i == j ? 1 : strength * sign) * perWeight * Math.Sqrt(weights[i] * weights[j]), Zeros.Include),
            leadTime,
            backorderCost);
    }

    private static IEnumerable<KeyValuePair<string, Scenario>> Build()
    {
        var flat = new Scenario(_ => Level, 0.75, _ => 1, 1, _ => 1);
        KeyValuePair<string, Scenario> Demand(string name, Func<int, double> forecast) => new(name, flat with { Forecast = forecast });

        yield return new("flat", flat);
        foreach ((string name, int sign) in ((string, int)[])[("launch", 1), ("end-of-life", -1)])
        {
            foreach (int slope in (int[])[5, 10, 20])
                yield return Demand($"{name}-{slope}", t => Level + sign * slope * (t - Middle));
            yield return Demand($"{name}-curve", t => 2 * Level * Normal.CDF(0, 8, sign * (t - Middle)));
            yield return Demand($"{name}-steep-curve", t => 2 * Level * Normal.CDF(0, 4, sign * (t - Middle)));
        }

        yield return Demand("crash", t => t < Middle ? Level : 0);
        foreach (int cycle in (int[])[2, 4, 8])
        {
            yield return Demand($"sine-{cycle}", t => Level + Swing * Math.Cos(2 * Math.PI * t / cycle));
            yield return Demand($"step-{cycle}", t => Level + (t % cycle < cycle / 2 ? Swing : -Swing));
        }

        foreach (double cv in (double[])[0.5, 0.7, 1, 2, 4, 8])
            yield return new("cv-" + cv.ToString(CultureInfo.InvariantCulture), flat with { Cv = cv });
        yield return new("learning-early", flat with { Learning = ahead => ahead + 1 });
        yield return new("learning-mid", flat with { Learning = ahead => Math.Min(ahead + 1, Window - ahead) });
        yield return new("learning-late", flat with { Learning = ahead => Window - ahead });
        yield return new("correlation-none", flat with { Band = 0 });
        foreach (int band in (int[])[1, 4, 8])
        {
            yield return new($"correlation-pos-{band}", flat with { Band = band });
            yield return new($"correlation-neg-{band}", flat with { Band = band, Sign = _ => -1 });
            yield return new($"correlation-mix-{band}", flat with { Band = band, Sign = apart => apart % 2 == 1 ? 1 : -1 });
        }
    }

    /// <param name="Forecast">The first forecast for a period.</param>
    /// <param name="Cv">The coefficient of variation of a demand about which nothing has been learned.</param>
    /// <param name="Learning">The share of the learning that happens so many periods ahead, up to a factor.</param>
    /// <param name="Band">How many periods apart updates are still correlated.</param>
    /// <param name="Sign">The sign of that correlation, by distance.</param>
    private sealed record Scenario(Func<int, double> Forecast, double Cv, Func<int, double> Learning, int Band, Func<int, double> Sign);
}

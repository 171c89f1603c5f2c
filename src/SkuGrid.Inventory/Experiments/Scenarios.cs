using System.Globalization;
using MathNet.Numerics.Distributions;

namespace SkuGrid.Inventory.Experiments;

/// <summary>
/// The scenarios of Hurley et al., section 6, with about 400 units a period. The paper leaves the curves, the crash,
/// the sine's phase, the learning profiles and the wide correlations open.
/// </summary>
internal static class Scenarios
{
    private const double Level = 400;
    private const double Swing = 300;
    private const double Middle = (Scenario.Horizon - 1) / 2.0;

    private static readonly Scenario Flat = new("flat", _ => Level, Cv: 0.75, Learning: _ => 1, Band: 1, Sign: _ => 1);

    private static readonly Scenario[] All =
    [
        Flat,
        .. Trends("launch", direction: 1),
        .. Trends("end-of-life", direction: -1),
        WithForecast("crash", t => t < Middle ? Level : 0),
        .. Seasons(),
        .. Spreads(),
        .. LearningProfiles(),
        .. Correlations(),
    ];

    public static IReadOnlyList<string> Names { get; } = [.. All.Select(scenario => scenario.Name)];

    /// <returns>Null where there is no scenario of that name.</returns>
    public static ForecastEvolution? Named(string name, int leadTime, double backorderCost)
    {
        Scenario? scenario = Array.Find(All, each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        return scenario?.Model(leadTime, backorderCost);
    }

    private static Scenario WithForecast(string name, Func<int, double> forecast) =>
        Flat with
        {
            Name = name,
            Forecast = forecast,
        };

    private static IEnumerable<Scenario> Trends(string name, int direction)
    {
        int[] slopes = [5, 10, 20];
        foreach (int slope in slopes)
            yield return WithForecast($"{name}-{slope}", t => Level + direction * slope * (t - Middle));
        yield return WithForecast($"{name}-curve", t => 2 * Level * Normal.CDF(0, 8, direction * (t - Middle)));
        yield return WithForecast($"{name}-steep-curve", t => 2 * Level * Normal.CDF(0, 4, direction * (t - Middle)));
    }

    private static IEnumerable<Scenario> Seasons()
    {
        int[] cycles = [2, 4, 8];
        foreach (int cycle in cycles)
        {
            yield return WithForecast($"sine-{cycle}", t => Level + Swing * Math.Cos(2 * Math.PI * t / cycle));
            yield return WithForecast($"step-{cycle}", t => Level + (t % cycle < cycle / 2 ? Swing : -Swing));
        }
    }

    private static IEnumerable<Scenario> Spreads()
    {
        double[] cvs = [0.5, 0.7, 1, 2, 4, 8];
        return cvs.Select(cv => Flat with { Name = "cv-" + cv.ToString(CultureInfo.InvariantCulture), Cv = cv });
    }

    private static Scenario[] LearningProfiles()
    {
        return
        [
            Profile("learning-early", ahead => ahead + 1),
            Profile("learning-mid", ahead => Math.Min(ahead + 1, Scenario.Window - ahead)),
            Profile("learning-late", ahead => Scenario.Window - ahead),
        ];

        static Scenario Profile(string name, Func<int, double> learning) =>
            Flat with
            {
                Name = name,
                Learning = learning,
            };
    }

    private static IEnumerable<Scenario> Correlations()
    {
        yield return Correlated("correlation-none", band: 0, _ => 1);
        int[] bands = [1, 4, 8];
        foreach (int band in bands)
        {
            yield return Correlated($"correlation-pos-{band}", band, _ => 1);
            yield return Correlated($"correlation-neg-{band}", band, _ => -1);
            yield return Correlated($"correlation-mix-{band}", band, distance => distance % 2 == 1 ? 1 : -1);
        }

        static Scenario Correlated(string name, int band, Func<int, double> sign) =>
            Flat with
            {
                Name = name,
                Band = band,
                Sign = sign,
            };
    }
}

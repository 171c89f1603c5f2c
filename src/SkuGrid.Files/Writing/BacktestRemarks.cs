using SkuGrid.Planning.Backtests;
using static System.FormattableString;

namespace SkuGrid.Files;

/// <summary>What a backtest says below its table of policies.</summary>
internal static class BacktestRemarks
{
    public static IEnumerable<string> Of(IReadOnlyList<BacktestResult> results)
    {
        foreach (BacktestResult result in results.Where(result => result.Z is not null))
            yield return Invariant($"{result.Policy} has z = {result.Z:0.##}, which turned out cheapest in hindsight.");

        if (results is [var first, ..] && results.Skip(1).FirstOrDefault(IsTrusting) is { Cost: > 0 } trusting)
            yield return OnLateDeliveries(first, trusting);

        if (results.Select(result => result.Forecast).OfType<ForecastAccuracy>().FirstOrDefault() is not { } forecast)
            yield break;
        yield return $"Forecast for the period of arrival: {Figures(forecast.Error, forecast.Bias)}, "
            + Invariant($"80% band held in {forecast.BandHeld:0.0%}.");
        yield return $"Seasonal naive forecast: {Figures(forecast.NaiveError, forecast.NaiveBias)}.";
    }

    // Under a service target a lost sale costs nothing, so the costs alone would favour the empty shelf.
    private static string OnLateDeliveries(BacktestResult heeding, BacktestResult trusting)
    {
        double difference = Math.Abs(trusting.Cost - heeding.Cost);
        string verb = heeding.Cost <= trusting.Cost ? "saves" : "costs";
        return Invariant($"Allowing for late deliveries {verb} {difference:N1}, or {difference / trusting.Cost:0.0%}, ")
            + "against taking the stated lead times on trust. "
            + Invariant($"It serves {heeding.FillRate:0.0%} of demand, against {trusting.FillRate:0.0%}.");
    }

    private static bool IsTrusting(BacktestResult result) => result.Policy == Contender.Trusting.Name;

    // Adding 0 turns −0 into 0.
    private static string Figures(double error, double bias) =>
        Invariant($"error {error:0.0%}, bias {Math.Round(bias, 3) + 0.0:+0.0%;-0.0%;0.0%}");
}

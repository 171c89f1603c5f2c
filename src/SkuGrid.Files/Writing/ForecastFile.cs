using SkuGrid.Planning.Backtests;
using SkuGrid.Planning.Forecasting;

namespace SkuGrid.Files;

/// <summary>Writes forecasts as CSV or as an Excel workbook.</summary>
internal static class ForecastFile
{
    private static readonly string[] Headers = ["date", "sku", "location", "mean", "p10", "p50", "p90"];

    /// <summary>Writes the kind of file that the path's extension names.</summary>
    public static void Write(string path, IEnumerable<SkuForecast> skus) =>
        OutputFile.Write(path, stream =>
            TableOutput.Write(stream, TableOutput.IsWorkbook(path), "Forecast", Headers, Rows(skus))
        );

    public static void WriteCsv(TextWriter writer, IEnumerable<SkuForecast> skus) =>
        TableOutput.WriteCsv(writer, Headers, Rows(skus));

    private static IEnumerable<object?[]> Rows(IEnumerable<SkuForecast> skus) =>
        skus.SelectMany(sku => sku.Periods, Cells);

    private static object?[] Cells(SkuForecast sku, PeriodForecast period) =>
        [period.Date, sku.Id.Sku, sku.Id.Location, period.Mean, period.P10, period.P50, period.P90];
}

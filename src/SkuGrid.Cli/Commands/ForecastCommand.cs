using System.CommandLine;
using SkuGrid.Files;
using SkuGrid.Planning.Backtests;
using SkuGrid.Planning.Forecasting;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Time;

namespace SkuGrid.Cli;

internal sealed class ForecastCommand : Command
{
    private readonly Option<int?> periods = CommonOptions.Whole(
        "--periods",
        $"How many periods after the last sales to forecast. [default: {PeriodForecast.UsualPeriods}]",
        least: 1,
        most: PeriodForecast.MostPeriods
    );

    private readonly Option<string> output = CommonOptions.Text(
        "--out",
        "A CSV or .xlsx file for the forecast. [default: standard output]"
    );

    private readonly FolderOptions folder = new();
    private readonly Terminal terminal;

    public ForecastCommand(Terminal terminal)
        : base("forecast", "Forecast each SKU's demand, with its 10%, 50% and 90% quantiles. Nothing is stored.")
    {
        this.terminal = terminal;
        this.AddOptions(periods, output);
        folder.AddTo(this);
        SetAction(RunAsync);
    }

    // A forecast does not depend on the lead time, so sales alone are enough.
    private static ReadOptions WithAnyLeadTime(ReadOptions options) =>
        options with
        {
            StoreIsNew = true,
            Defaults = options.Defaults.Over(new(LeadTime: Duration.Parse("1"))),
        };

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string? path = parsed.GetValue(output);
        OutputFile.Check(path, output.Name);

        FolderRequest request = folder.ReadRequest(parsed);
        Input input = await request.ReadAsync(WithAnyLeadTime(request.Options), terminal);
        var history = SalesHistory.Of(input, request.Period);
        terminal.Tell(input.Notes, input.Warnings);

        var forecasts = FleetForecast.Of(
            history,
            parsed.GetValue(periods) ?? PeriodForecast.UsualPeriods,
            cancellation
        );
        if (path is null)
            ForecastFile.WriteCsv(terminal.Results, forecasts);
        else
            ForecastFile.Write(path, forecasts);
        return ExitCode.Done;
    }
}

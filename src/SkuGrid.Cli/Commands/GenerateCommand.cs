using System.CommandLine;
using SkuGrid.Files;
using static System.FormattableString;

namespace SkuGrid.Cli;

internal sealed class GenerateCommand : Command
{
    private const int DefaultDays = 400;

    private static readonly DateOnly DefaultLast = new(2025, 11, 30);

    private readonly Argument<string> folder = new("folder") { Description = "The folder to create." };
    private readonly Option<int?> skus = CommonOptions
        .Whole("--skus", "The number of SKUs.", least: 1, most: 10_000_000)
        .Required();
    private readonly Option<int?> periods = CommonOptions.Whole(
        "--periods",
        $"Days of sales. [default: {DefaultDays}]",
        least: 2,
        most: 3650
    );
    private readonly Option<int?> seed = CommonOptions.Seed(gives: "files");
    private readonly Option<DateOnly?> last = CommonOptions.Date(
        "--last",
        Invariant($"The last day of sales. [default: {DefaultLast:yyyy-MM-dd}]")
    );
    private readonly Option<bool> assortment = CommonOptions.Flag(
        "--assortment",
        "Give the products a real shop's mix of suppliers, order days, packs and goals."
    );
    private readonly Option<bool> promotions = CommonOptions.Flag(
        "--promotions",
        "Also write prices, promotions and events, past and planned, which the sales follow."
    );
    private readonly Option<bool> fresh = CommonOptions.Flag(
        "--fresh",
        "Give the products a shelf life, and also write expiry dates and waste."
    );

    private readonly Terminal terminal;

    public GenerateCommand(Terminal terminal)
        : base("generate", "Write an input folder of realistic, simulated daily sales.")
    {
        this.terminal = terminal;
        Add(folder);
        this.AddOptions(skus, periods, seed, last, assortment, promotions, fresh);
        SetAction(
            (parsed, cancellation) =>
                Task.FromResult(Run(parsed.GetRequiredValue(folder), ReadFleet(parsed), cancellation))
        );
    }

    private GeneratedFleet ReadFleet(ParseResult parsed) =>
        new(
            Skus: parsed.GetValue(skus) ?? 0,
            Days: parsed.GetValue(periods) ?? DefaultDays,
            Last: parsed.GetValue(last) ?? DefaultLast,
            Seed: parsed.GetValue(seed) ?? CommonOptions.DefaultSeed
        )
        {
            Assorted = parsed.GetValue(assortment),
            Promoted = parsed.GetValue(promotions),
            Fresh = parsed.GetValue(fresh),
        };

    private int Run(string path, GeneratedFleet fleet, CancellationToken cancellation)
    {
        GeneratedFolder.Write(path, fleet, cancellation);
        terminal.Note(Invariant($"Wrote {fleet.Days:N0} days of sales for {fleet.Skus:N0} SKUs to {path}."));
        return ExitCode.Done;
    }
}

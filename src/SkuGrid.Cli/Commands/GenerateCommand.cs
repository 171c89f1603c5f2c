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
    private readonly Terminal terminal;

    public GenerateCommand(Terminal terminal)
        : base("generate", "Write an input folder of realistic, simulated daily sales.")
    {
        this.terminal = terminal;
        Add(folder);
        this.AddOptions(skus, periods, seed, last, assortment);
        SetAction((parsed, cancellation) => Task.FromResult(Run(ReadRequest(parsed), cancellation)));
    }

    private Request ReadRequest(ParseResult parsed) =>
        new(
            Folder: parsed.GetRequiredValue(folder),
            Skus: parsed.GetValue(skus) ?? 0,
            Days: parsed.GetValue(periods) ?? DefaultDays,
            Last: parsed.GetValue(last) ?? DefaultLast,
            Seed: parsed.GetValue(seed) ?? CommonOptions.DefaultSeed,
            Assorted: parsed.GetValue(assortment)
        );

    private int Run(Request request, CancellationToken cancellation)
    {
        GeneratedFolder.Write(
            request.Folder,
            request.Skus,
            request.Days,
            request.Last,
            request.Seed,
            request.Assorted,
            cancellation
        );
        terminal.Note(
            Invariant($"Wrote {request.Days:N0} days of sales for {request.Skus:N0} SKUs to {request.Folder}.")
        );
        return ExitCode.Done;
    }

    private sealed record Request(string Folder, int Skus, int Days, DateOnly Last, int Seed, bool Assorted);
}

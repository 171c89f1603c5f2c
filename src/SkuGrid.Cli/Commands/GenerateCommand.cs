using System.CommandLine;
using SkuGrid.Files;

namespace SkuGrid.Cli;

internal sealed class GenerateCommand : Command
{
    public GenerateCommand(Terminal terminal)
        : base("generate", "Write an input folder of realistic, simulated daily sales.")
    {
        var folder = new Argument<string>("folder") { Description = "The folder to create." };
        Option<int?> skus = CommonOptions.Whole("--skus", "The number of SKUs.", 1, 10_000_000).Required();
        Option<int?> periods = CommonOptions.Whole("--periods", "Days of sales. [default: 400]", 2, 3650);
        Option<int?> seed = CommonOptions.Whole("--seed", "The same seed gives the same files. [default: 1]", 0, int.MaxValue);
        Option<DateOnly?> last = CommonOptions.Date("--last", "The last day of sales. [default: 2025-11-30]");
        Add(folder);
        foreach (Option option in (Option[])[skus, periods, seed, last])
            Add(option);
        SetAction((parsed, cancellation) =>
        {
            (string path, int count, int days) = (parsed.GetRequiredValue(folder), parsed.GetValue(skus) ?? 0, parsed.GetValue(periods) ?? 400);
            GeneratedFolder.Write(path, count, days, parsed.GetValue(last) ?? new(2025, 11, 30), parsed.GetValue(seed) ?? 1, cancellation);
            terminal.Note(FormattableString.Invariant($"Wrote {days:N0} days of sales for {count:N0} SKUs to {path}."));
            return Task.FromResult(ExitCode.Done);
        });
    }
}

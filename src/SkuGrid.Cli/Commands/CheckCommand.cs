using System.CommandLine;

namespace SkuGrid.Cli;

internal sealed class CheckCommand : Command
{
    private readonly FolderOptions folder = new();
    private readonly Option<DateOnly?> date = CommonOptions.Date("--date", "The period that would be planned.");
    private readonly Option<string> store = CommonOptions.Text(
        "--store",
        "A store to try the input against, which stays as it is. [default: a new one]"
    );
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly Terminal terminal;

    public CheckCommand(Terminal terminal)
        : base("check", "Say how each file is read, and list its problems. Nothing is changed.")
    {
        this.terminal = terminal;
        folder.AddTo(this);
        this.AddOptions(date, store, json);
        SetAction((parsed, cancellation) => RunAsync(ReadRequest(parsed), cancellation));
    }

    private Request ReadRequest(ParseResult parsed) =>
        new(folder.ReadRequest(parsed), parsed.GetValue(date), parsed.GetValue(store), parsed.GetValue(json));

    private async Task<int> RunAsync(Request request, CancellationToken cancellation)
    {
        CheckReport report = request.Store is null
            ? FolderCheck.Run(request.Folder, request.Date)
            : await FolderCheck.RunAsync(request.Folder, request.Date, request.Store, cancellation);
        terminal.WriteResult(report, request.Json, CheckSummary.Write);
        return report.Problems.Count == 0 ? ExitCode.Done : ExitCode.BadInput;
    }

    private sealed record Request(FolderRequest Folder, DateOnly? Date, string? Store, bool Json);
}

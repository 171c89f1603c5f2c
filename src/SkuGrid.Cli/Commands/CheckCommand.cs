using System.CommandLine;

namespace SkuGrid.Cli;

internal sealed class CheckCommand : Command
{
    private readonly FolderOptions folder = new();
    private readonly Option<DateOnly?> date = CommonOptions.Date("--date", "The period that would be planned.");
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly Terminal terminal;

    public CheckCommand(Terminal terminal)
        : base("check", "Say how each file of a folder is read, and list its problems. Nothing is changed.")
    {
        this.terminal = terminal;
        folder.AddTo(this);
        this.AddOptions(date, json);
        SetAction(parsed => Run(ReadRequest(parsed)));
    }

    private Request ReadRequest(ParseResult parsed) =>
        new(folder.ReadRequest(parsed), parsed.GetValue(date), parsed.GetValue(json));

    private int Run(Request request)
    {
        CheckReport report = FolderCheck.Run(request.Folder, request.Date);
        terminal.WriteResult(report, request.Json, CheckSummary.Write);
        return report.Problems.Count == 0 ? ExitCode.Done : ExitCode.BadInput;
    }

    private sealed record Request(FolderRequest Folder, DateOnly? Date, bool Json);
}

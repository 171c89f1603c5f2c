using System.CommandLine;
using System.Data.Common;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Cli;

internal static class ExitCode
{
    public const int Done = 0, Failed = 1, BadInput = 2;
}

/// <summary>Parses the command line, and turns what goes wrong into a message and an exit code.</summary>
internal static class App
{
    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation = default)
    {
        var root = new RootCommand("Replenishment orders for shelves where an unmet sale is lost.")
        {
            new PlanCommand(terminal),
            new BacktestCommand(terminal),
            new CheckCommand(terminal),
            new SolveCommand(terminal),
            new TargetsCommand(terminal),
            new ScenarioCommand(terminal),
            new ServeCommand(terminal),
            new GenerateCommand(terminal),
            new LoadTestCommand(terminal),
        };

        // A folder or a code may begin with @, so that must not name a file of further arguments.
        ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0 && parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            foreach (string message in parsed.Errors.Select(error => error.Message).Distinct())
                terminal.Error(message);
            terminal.Note($"See 'skugrid {(parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ")}--help'.");
            return ExitCode.BadInput;
        }

        try
        {
            return await parsed.InvokeAsync(
                new() { EnableDefaultExceptionHandler = false, Output = terminal.Results, Error = terminal.Messages, ProcessTerminationTimeout = TimeSpan.FromSeconds(30) },
                cancellation);
        }
        catch (InputException error)
        {
            foreach (Problem problem in error.Problems)
                terminal.Error(problem.ToString());
            return ExitCode.BadInput;
        }
        catch (OperationCanceledException)
        {
            terminal.Note(parsed.CommandResult.Command is PlanCommand ? "Stopped. Nothing is lost: the same command carries on from here." : "Stopped.");
            return ExitCode.Failed;
        }
        catch (Exception error)
        {
            terminal.Error(error is StoreUnavailableException or IOException or UnauthorizedAccessException or DbException ? error.Message : $"unexpected fault: {error.GetType().Name}: {error.Message}");
            if (Environment.GetEnvironmentVariable("SKUGRID_DEBUG") is not null)
                terminal.Messages.WriteLine(error);
            return ExitCode.Failed;
        }
        finally
        {
            terminal.Results.Flush();
        }
    }
}

using System.CommandLine;
using System.CommandLine.Invocation;
using SkuGrid.Planning.Refusals;
using SkuGrid.Storage;
using SkuGrid.Web;

namespace SkuGrid.Cli;

/// <summary>Parses the command line, and turns what goes wrong into a message and an exit code.</summary>
internal static class App
{
    /// <summary>How long a command may take to stop after Ctrl-C.</summary>
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(30);

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation = default)
    {
        // A folder or a code may begin with @, so that must not name a file of further arguments.
        var parsing = new ParserConfiguration { ResponseFileTokenReplacer = null };
        ParseResult parsed = Commands(terminal).Parse(args, parsing);
        if (parsed.Errors.Count > 0 && parsed.Action is ParseErrorAction)
        {
            PrintUsageErrors(parsed, terminal);
            return ExitCode.BadInput;
        }

        return await InvokeAsync(parsed, terminal, cancellation);
    }

    private static RootCommand Commands(Terminal terminal) =>
        new("Replenishment orders for shelves where an unmet sale is lost.")
        {
            new PlanCommand(terminal),
            new PurchaseOrdersCommand(terminal),
            new BacktestCommand(terminal),
            new ForecastCommand(terminal),
            new CheckCommand(terminal),
            new SolveCommand(terminal),
            new TargetsCommand(terminal),
            new ScenarioCommand(terminal),
            new ServeCommand(terminal),
            new GenerateCommand(terminal),
            new LoadTestCommand(terminal),
        };

    private static async Task<int> InvokeAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var invocation = new InvocationConfiguration
        {
            EnableDefaultExceptionHandler = false,
            Output = terminal.Results,
            Error = terminal.Messages,
            ProcessTerminationTimeout = TimeToStop,
        };
        try
        {
            return await parsed.InvokeAsync(invocation, cancellation);
        }
        catch (InputException error)
        {
            foreach (Problem problem in error.Problems)
                terminal.Error(problem.ToString());
            return ExitCode.BadInput;
        }
        catch (RefusalException refusal)
        {
            terminal.Error(refusal.Message);
            return ExitCode.BadInput;
        }
        catch (OperationCanceledException)
        {
            bool canResume = parsed.CommandResult.Command is PlanCommand;
            terminal.Note(canResume ? "Stopped. Nothing is lost: the same command carries on from here." : "Stopped.");
            return ExitCode.Failed;
        }
        catch (Exception error)
        {
            PrintFault(error, terminal);
            return ExitCode.Failed;
        }
        finally
        {
            terminal.Results.Flush();
        }
    }

    private static void PrintUsageErrors(ParseResult parsed, Terminal terminal)
    {
        foreach (string message in parsed.Errors.Select(error => error.Message).Distinct())
            terminal.Error(message);
        Command command = parsed.CommandResult.Command;
        terminal.Note(command is RootCommand ? "See 'skugrid --help'." : $"See 'skugrid {command.Name} --help'.");
    }

    private static void PrintFault(Exception error, Terminal terminal)
    {
        if (error is StoreUnavailableException or RunInProgressException or IOException or UnauthorizedAccessException)
            terminal.Error(error.Message);
        else if (StoreFault.Of(error) is { } fault)
            terminal.Error(fault.Cause);
        else
            terminal.Error($"unexpected fault: {error.GetType().Name}: {error.Message}");

        if (Environment.GetEnvironmentVariable("SKUGRID_DEBUG") is not null)
            terminal.Messages.WriteLine(error);
    }
}

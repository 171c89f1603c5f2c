using System.Text.Json;

namespace SkuGrid.Tests.Web;

public sealed class LogTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task For_programs_a_node_logs_json_and_nothing_of_the_watchdog()
    {
        using Node node = await new Node(work.Store).Ready();
        node.Process.Signal("TERM");
        Outcome ended = await node.Process.Exited().Succeeded();

        string[] lines = ended.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        string[] categories = [.. lines.Select(line => JsonElement.Parse(line).Text("Category"))];
        Assert.Contains("Microsoft.Hosting.Lifetime", categories);
        Assert.DoesNotContain("Orleans.Runtime.Watchdog", categories);
    }

    [Fact]
    public async Task On_a_terminal_a_node_logs_plain_text()
    {
        const string Serve = """exec dotnet "$PROGRAM" serve --store "$STORE" --urls http://127.0.0.1:0""";
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs Linux's script.");
        var variables = new Dictionary<string, string>
        {
            ["PROGRAM"] = Path.Combine(AppContext.BaseDirectory, "skugrid.dll"),
            ["STORE"] = work.Store,
        };

        // It runs the command on a terminal, and passes a signal on.
        using var terminal = ChildProcess.Of(
            [Programs.Find("script"), "--quiet", "--command", Serve, "/dev/null"],
            variables
        );
        await terminal.UntilLogged("Application started");
        terminal.Signal("TERM");
        await terminal.Exited();

        Assert.Matches(@"\d\d:\d\d:\d\d .*info.* Now listening on", terminal.Log);
        Assert.DoesNotContain("\"LogLevel\"", terminal.Log);
    }
}

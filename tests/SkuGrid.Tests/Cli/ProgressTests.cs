using System.Text.Json;
using SkuGrid.Cli;
using SkuGrid.Files;
using SkuGrid.Planning.Time;
using Spectre.Console;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Cli;

public sealed class ProgressTests : IDisposable
{
    private readonly Workspace work = new();
    private readonly HandClock clock = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void The_time_left_forgets_a_slow_start()
    {
        var phase = new PhaseClock(clock);
        TimeSpan? left = phase.TimeLeft(done: 0, total: 1000);
        Assert.Null(left);

        // One step a second for five seconds, and then ten.
        for (int second = 1; second <= 40; second++)
        {
            clock.Seconds = second;
            left = phase.TimeLeft(done: second <= 5 ? second : 5 + 10 * (second - 5), total: 1000);
        }

        Assert.Equal(64.5, left.Value.TotalSeconds, precision: 3);
    }

    [Fact]
    public void A_log_gets_each_long_phase_by_quarters_and_no_short_one()
    {
        List<string> lines = [];
        var display = new ProgressLines(lines.Add, clock);
        ReportProgress reading = display.IfLong("Reading");
        ReportProgress learning = display.IfLong("Learning");
        reading(0, 10);
        reading(10, 10);
        for (int done = 0; done <= 8; done++)
        {
            learning(done, 8);
            clock.Seconds += 20;
        }

        string[] expected =
        [
            "Learning [                    ] 12% (1/8), about 2 min left",
            "Learning [#####               ] 25% (2/8), about 2 min left",
            "Learning [##########          ] 50% (4/8), about 80 s left",
            "Learning [###############     ] 75% (6/8), about 40 s left",
            "Learning [####################] 100% (8/8)",
        ];
        Assert.Equal(expected, lines);
    }

    [Fact]
    public async Task A_terminal_gets_a_bar_for_each_phase()
    {
        using var screen = new StringWriter();
        IAnsiConsole console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(screen) });
        console.Profile.Capabilities.Interactive = true;
        console.Profile.Capabilities.Ansi = true;
        int result = await ProgressBars.ShowAsync(console, phases =>
        {
            phases.Always("Learning")(1, 2);
            phases.Always("Planning")(1, 2);
            return Task.FromResult(7);
        });

        Assert.Equal(7, result);
        Assert.Matches("(?s)Learning.*100%.*Planning.*100%", screen.ToString());
    }

    [Fact]
    public void Reading_counts_each_byte_once_and_as_the_rows_are_read()
    {
        string folder = work.Generated(skus: 300, days: 200);
        long bytes = Directory.GetFiles(folder).Sum(path => new FileInfo(path).Length);
        List<long> done = [];
        InputReader.Accept(InputReader.Inspect([folder], new() { Today = LastGeneratedDay.AddDays(1) }, (read, total) =>
            {
                Assert.Equal(bytes, total);
                done.Add(read);
            }));

        Assert.Equal(done.Order(), done);
        Assert.Equal(bytes, done[^1]);
        Assert.Contains(done, read => read > bytes / 3 && read < 2 * bytes / 3);
    }

    [Fact]
    public async Task The_api_tells_the_phase_of_a_tick_until_it_ends()
    {
        const int Skus = 1500;
        using Node node = await new Node(work.Store).Ready();
        Task<Outcome> plan = Run("plan", work.Generated(Skus, days: 60, assorted: true), "--server", node.Url);
        List<JsonElement> phases = [];
        while (!plan.IsCompleted)
        {
            foreach (JsonElement run in (await node.Get("runs")).EnumerateArray())
            {
                if (run.TryGetProperty("phase", out JsonElement phase) && phase.ValueKind == JsonValueKind.Object)
                    phases.Add(phase);
            }

            await Task.Delay(millisecondsDelay: 50, Cancellation);
        }

        await plan.Succeeded();
        ILookup<string, JsonElement> byName = phases.ToLookup(phase => phase.GetProperty("name").GetString());
        Assert.All(byName["learning"], phase => Assert.Equal(3 * Skus, phase.Integer("total")));
        Assert.All(byName["planning"], phase => Assert.Equal(Skus, phase.Integer("total")));
        Assert.Contains(byName["planning"], phase => phase.Integer("done") is > 0 and < Skus);
        Assert.DoesNotContain("\"name\"", await node.BodyOf("GET", "runs/2025-12-01"));
    }

    private sealed class HandClock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}

using System.Collections.Concurrent;
using System.Diagnostics;

namespace SkuGrid.Tests;

/// <summary>The real program in a process of its own, which ends with the test at the latest.</summary>
public sealed class ChildProcess : IDisposable
{
    // This only keeps a broken run from hanging.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    private readonly Process process;
    private readonly ConcurrentQueue<string> output = new();
    private readonly ConcurrentQueue<string> errors = new();

    public ChildProcess(string[] args, Dictionary<string, string> environment = null, string program = "skugrid")
        : this(StartInfo(["dotnet", Path.Combine(AppContext.BaseDirectory, program + ".dll"), .. args], environment))
    { }

    private ChildProcess(ProcessStartInfo start)
    {
        process = Process.Start(start);
        process.OutputDataReceived += (_, line) => Keep(line, output);
        process.ErrorDataReceived += (_, line) => Keep(line, errors);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public string Log => string.Concat(output) + string.Concat(errors);

    public bool HasExited => process.HasExited;

    public int Id => process.Id;

    public TimeSpan ProcessorTime => process.TotalProcessorTime;

    /// <summary>Any other program.</summary>
    public static ChildProcess Of(string[] command, Dictionary<string, string> environment = null) =>
        new(StartInfo(command, environment));

    /// <summary>Runs a program that must succeed.</summary>
    public static async Task<string> OutputOf(params string[] command)
    {
        using ChildProcess program = Of(command);
        return await program.Exited().Output();
    }

    public static void Signal(int id, string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        using var kill = Process.Start("sh", ["-c", "kill -s \"$0\" \"$1\"", name, $"{id}"]);
        kill.WaitForExit();
    }

    /// <summary>Polls until the condition holds.</summary>
    public static async Task Until(Func<Task<bool>> condition, Func<string> what)
    {
        var waited = Stopwatch.StartNew();
        while (!await condition())
        {
            if (waited.Elapsed > Patience)
                Assert.Fail("Gave up waiting: " + what());
            await Task.Delay(PollInterval, Workspace.Cancellation);
        }
    }

    public Task UntilLogged(string text) =>
        Until(() => Task.FromResult(Log.Contains(text)), () => $"'{text}' in {Log}");

    public void Signal(string name) => Signal(Id, name);

    public async Task<Outcome> Exited()
    {
        await process.WaitForExitAsync(Workspace.Cancellation).WaitAsync(Patience);
        return new(process.ExitCode, string.Concat(output), string.Concat(errors));
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    private static ProcessStartInfo StartInfo(string[] command, Dictionary<string, string> environment)
    {
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            // Its input stays open for as long as the tests run.
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string value) in environment ?? [])
            start.Environment[name] = value;
        return start;
    }

    private static void Keep(DataReceivedEventArgs line, ConcurrentQueue<string> lines)
    {
        if (line.Data is not null)
            lines.Enqueue(line.Data + "\n");
    }
}

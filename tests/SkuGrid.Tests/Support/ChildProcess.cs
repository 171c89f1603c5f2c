using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;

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
    {
        process = Process.Start(StartInfo(program, args, environment ?? []));
        process.OutputDataReceived += (_, line) => Keep(line, output);
        process.ErrorDataReceived += (_, line) => Keep(line, errors);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public string Log => string.Concat(output) + string.Concat(errors);

    public bool HasExited => process.HasExited;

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

    public void Signal(string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        string id = process.Id.ToString(CultureInfo.InvariantCulture);
        using var kill = Process.Start("sh", ["-c", "kill -s \"$0\" \"$1\"", name, id]);
        kill.WaitForExit();
    }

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

    private static ProcessStartInfo StartInfo(string program, string[] args, Dictionary<string, string> environment)
    {
        string assembly = Path.Combine(AppContext.BaseDirectory, program + ".dll");
        var start = new ProcessStartInfo("dotnet", [assembly, .. args])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string value) in environment)
            start.Environment[name] = value;
        return start;
    }

    private static void Keep(DataReceivedEventArgs line, ConcurrentQueue<string> lines)
    {
        if (line.Data is not null)
            lines.Enqueue(line.Data + "\n");
    }
}

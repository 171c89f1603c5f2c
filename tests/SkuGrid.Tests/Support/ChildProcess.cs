using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;

namespace SkuGrid.Tests;

/// <summary>The real program in a process of its own, which ends with the test at the latest.</summary>
public sealed class ChildProcess : IDisposable
{
    private readonly Process process;
    private readonly ConcurrentQueue<string> output = new(), errors = new();

    public ChildProcess(string[] args, Dictionary<string, string> environment = null, string program = "skugrid")
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, program + ".dll"), .. args]) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach ((string name, string value) in environment ?? [])
            start.Environment[name] = value;
        process = Process.Start(start);
        process.OutputDataReceived += (_, line) => output.Enqueue(line.Data is null ? "" : line.Data + "\n");
        process.ErrorDataReceived += (_, line) => errors.Enqueue(line.Data is null ? "" : line.Data + "\n");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public string Log => string.Concat(output) + string.Concat(errors);

    public bool HasExited => process.HasExited;

    /// <summary>Polls until the condition holds. The limit only keeps a broken run from hanging.</summary>
    public static async Task Until(Func<Task<bool>> condition, Func<string> what)
    {
        for (var waited = Stopwatch.StartNew(); !await condition(); await Task.Delay(20, Workspace.Cancellation))
        {
            if (waited.Elapsed > TimeSpan.FromMinutes(3))
                Assert.Fail("Gave up waiting: " + what());
        }
    }

    public Task UntilLogged(string text) => Until(() => Task.FromResult(Log.Contains(text)), () => $"'{text}' in {Log}");

    public void Signal(string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        using var kill = Process.Start("sh", ["-c", "kill -s \"$0\" \"$1\"", name, process.Id.ToString(CultureInfo.InvariantCulture)]);
        kill.WaitForExit();
    }

    public async Task<Outcome> Exited()
    {
        await process.WaitForExitAsync(Workspace.Cancellation).WaitAsync(TimeSpan.FromMinutes(3));
        return new(process.ExitCode, string.Concat(output), string.Concat(errors));
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}

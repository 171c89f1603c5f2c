using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using SkuGrid.Contracts;
using SkuGrid.Grains;
using SkuGrid.Storage;

namespace SkuGrid.Benchmarks;

internal sealed record Measure(double Seconds, double ProcessorSeconds, double Gigabytes)
{
    public override string ToString() => $"{Seconds:F1} s, {ProcessorSeconds:F1} s of processor, {Gigabytes:F2} GB";
}

[Alias("baseline")]
internal interface IBaselineGrain : IGrainWithStringKey
{
    [Alias("touch")]
    Task Touch();
}

/// <summary>Loads a state through Orleans's own AdoNet provider, saves it again, and does nothing else.</summary>
internal sealed class BaselineGrain([PersistentState("baseline")] IPersistentState<Payload> stored) : Grain, IBaselineGrain
{
    // SQLite would notice that nothing has changed, and write nothing.
    public Task Touch()
    {
        Array.Reverse(stored.State.Bytes);
        return stored.WriteStateAsync();
    }
}

/// <summary>Work in a process of its own, so that its grains are cold and its memory is its own.</summary>
internal static class Child
{
    public const string Flag = "--child";

    public static async Task<Measure> RunAsync(params string[] work)
    {
        using Process process = Process.Start(new ProcessStartInfo("dotnet", [typeof(Child).Assembly.Location, Flag, .. work]) { RedirectStandardOutput = true, RedirectStandardError = true });
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        return process.ExitCode == 0 ? JsonSerializer.Deserialize<Measure>(output) : throw new InvalidOperationException(await errors);
    }

    public static async Task<int> WorkAsync(string[] work)
    {
        using Process self = Process.GetCurrentProcess();
        (DateTime start, TimeSpan used) = (self.StartTime, TimeSpan.Zero);
        if (work is ["skugrid", .. var command])
        {
            (await Workspace.Run(command)).Succeeded();
            return Report();
        }

        await using Database database = Database.At(work[1]);
        await database.OpenAsync(asNode: false, CancellationToken.None);
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new());
        using IHost host = builder.UseOrleans(silo => silo.Alone().AddSkuGrid(database)).Build();
        await host.StartAsync();
        var grains = host.Services.GetRequiredService<IGrainFactory>();
        List<string> keys = await database.ReadAsync(session => session.QueryAsync("SELECT grain_key FROM grain_state WHERE state_name = $1 ORDER BY grain_key", row => row.GetString(0), work[0]));
        (start, used) = (DateTime.Now, self.TotalProcessorTime);
        if (work[0] == "baseline")
        {
            await Parallel.ForEachAsync(keys, new ParallelOptions { MaxDegreeOfParallelism = 64 }, async (key, _) => await grains.GetGrain<IBaselineGrain>(key).Touch());
            return Report();
        }

        IRunGrain run = grains.GetRun(DateOnly.Parse(work[2], CultureInfo.InvariantCulture));
        RunStatus status = await run.Start();
        for (; status is { FinishedAt: null, Stalled: null }; status = await run.GetStatus())
            await Task.Delay(100);
        Assert.Equal((null, 0), (status.Stalled, status.Failed));
        return Report();

        int Report()
        {
            self.Refresh();
            Console.WriteLine(JsonSerializer.Serialize(new Measure((DateTime.Now - start).TotalSeconds, (self.TotalProcessorTime - used).TotalSeconds, self.PeakWorkingSet64 / 1e9)));
            return 0;
        }
    }
}

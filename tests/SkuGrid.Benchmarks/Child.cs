using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using SkuGrid.Contracts;
using SkuGrid.Grains;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Benchmarks;

/// <summary>Work in a process of its own, so that its grains are cold and its memory is its own.</summary>
internal static class Child
{
    public const string Flag = "--child";

    // The first argument after the flag says which work to do.
    private const string Command = "skugrid";
    private const string Tick = "tick";
    private const string Baseline = "baseline";

    private const int BaselineParallelism = 64;

    /// <summary>Measures a command of the product, from the start of its process.</summary>
    public static Task<Measure> CommandAsync(params string[] arguments) => StartAsync([Command, .. arguments]);

    /// <summary>Measures one tick, once the silo is up.</summary>
    public static Task<Measure> TickAsync(string store, DateOnly date) =>
        StartAsync([Tick, store, PeriodCalendar.Iso(date)]);

    /// <summary>Measures a call to the <see cref="BaselineGrain"/> of each stored state, once the silo is up.</summary>
    public static Task<Measure> BaselineAsync(string store) => StartAsync([Baseline, store]);

    /// <summary>The child's side: does the work, and prints its measure as JSON.</summary>
    public static async Task WorkAsync(string[] work)
    {
        Measure measure = work[0] == Command ? await MeasureCommandAsync(work[1..]) : await MeasureInSiloAsync(work);
        Console.WriteLine(JsonSerializer.Serialize(measure));
    }

    private static async Task<Measure> StartAsync(string[] work)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(Child).Assembly.Location, Flag, .. work])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start);
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
            throw new InvalidOperationException(await errors);
        return JsonSerializer.Deserialize<Measure>(output);
    }

    private static async Task<Measure> MeasureCommandAsync(string[] arguments)
    {
        var meter = Meter.FromProcessStart();
        Outcome outcome = await Workspace.Run(arguments);
        outcome.Succeeded();
        return meter.Read();
    }

    private static async Task<Measure> MeasureInSiloAsync(string[] work)
    {
        await using Database database = Database.At(work[1]);
        await database.OpenAsync(asNode: false, CancellationToken.None);
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings());
        using IHost host = builder.UseOrleans(silo => silo.Alone().AddSkuGrid(database)).Build();
        await host.StartAsync();

        var grains = host.Services.GetRequiredService<IGrainFactory>();
        string kind = work[0];
        List<string> keys = await KeysAsync(database, stateName: kind);
        var meter = Meter.FromNow();
        if (kind == Baseline)
            await TouchAllAsync(grains, keys);
        else
            await RunTickAsync(grains, DateOnly.Parse(work[2], CultureInfo.InvariantCulture));
        return meter.Read();
    }

    private static Task<List<string>> KeysAsync(Database database, string stateName)
    {
        const string Sql = "SELECT grain_key FROM grain_state WHERE state_name = $1 ORDER BY grain_key";

        return database.ReadAsync(session => session.QueryAsync(Sql, row => row.GetString(0), stateName));
    }

    private static Task TouchAllAsync(IGrainFactory grains, List<string> keys)
    {
        var options = new ParallelOptions { MaxDegreeOfParallelism = BaselineParallelism };
        return Parallel.ForEachAsync(keys, options, async (key, _) =>
            await grains.GetGrain<IBaselineGrain>(key).Touch()
        );
    }

    private static async Task RunTickAsync(IGrainFactory grains, DateOnly date)
    {
        IRunGrain run = grains.GetRun(date);
        RunStatus status = await run.Start();
        while (status is { FinishedAt: null, Stalled: null })
        {
            await Task.Delay(millisecondsDelay: 100);
            status = await run.GetStatus();
        }

        Assert.Null(status.Stalled);
        Assert.Equal(0, status.Failed);
    }
}

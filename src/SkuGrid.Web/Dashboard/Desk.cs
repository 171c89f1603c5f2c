using System.Text.Json;
using Microsoft.AspNetCore.Components.Authorization;
using SkuGrid.Files;
using SkuGrid.Grains;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard;

/// <param name="Inspection">How the files were read, and what is wrong with them.</param>
/// <param name="Trial">What the store would make of them; null if they have problems.</param>
internal sealed record ImportPreview(Inspection Inspection, IntakeResult? Trial);

/// <summary>
/// All that the dashboard can change. Each change checks the planner's sign-in, and goes the way that the API's would.
/// </summary>
internal sealed class Desk(
    Database database,
    IGrainFactory grains,
    PlanJob job,
    AuthenticationStateProvider user,
    Sessions sessions,
    TimeProvider time
)
{
    public async Task<bool> CanWriteAsync() => (await CallerAsync())?.Role >= Role.Planner;

    /// <summary>A page stays open for longer than a sign-in may last, so that is checked each time.</summary>
    public async Task<Caller> RequireAsync(Role role)
    {
        Caller? caller = await CallerAsync();
        caller?.Require(role);
        if (caller is null || !await Task.Run(() => sessions.StillHoldsAsync(caller)))
        {
            throw new RefusalException(
                StatusCodes.Status401Unauthorized,
                "You are signed out. Reload the page to sign in."
            );
        }

        return caller;
    }

    /// <summary>Sets an order's quantity as it was typed. Nothing typed gives the policy's back.</summary>
    public Task<Taken> OverrideAsync(Order order, string quantity)
    {
        var row = new Dictionary<string, string>
        {
            ["date"] = PeriodCalendar.Iso(order.Date),
            ["sku"] = order.Sku,
            ["location"] = order.Location,
            ["quantity"] = quantity,
        };
        return TakeRowAsync<OverrideRow>("overrides", row);
    }

    public Task<Taken> SaveAsync(SkuId id, Dictionary<string, string> settings)
    {
        var row = new Dictionary<string, string>(settings) { ["sku"] = id.Sku, ["location"] = id.Location };
        return TakeRowAsync<ItemRow>("items", row);
    }

    /// <summary>Starts an attempt at a period; by default the first at the period after the last sales.</summary>
    public async Task TickAsync(DateOnly? date = null, int attempt = 1)
    {
        Caller caller = await RequireAsync(Role.Planner);
        await Task.Run(() => RunEndpoints.StartAsync(new StartRun(date, attempt), caller, database, grains, time));
    }

    /// <summary>Reads files and tries them against the store, which stays as it is.</summary>
    public async Task<ImportPreview> InspectAsync(InputFile[] files, ReadOptions read, PlanOptions plan)
    {
        await RequireAsync(Role.Planner);
        read = read.With(await database.ReadAsync(ReadingRows.ReadingsAsync));
        Inspection inspection = await Task.Run(() => InputReader.Inspect(files, read));
        if (inspection.Problems.Count > 0)
            return new ImportPreview(inspection, Trial: null);

        try
        {
            IntakeResult trial = await Task.Run(() => Intake.TryAsync(database, inspection.Input, plan));
            return new ImportPreview(inspection, trial);
        }
        catch (InputException error)
        {
            return new ImportPreview(inspection with { Problems = error.Problems }, Trial: null);
        }
    }

    public async Task ImportAsync(InputFile[] files, ReadOptions read, PlanOptions plan)
    {
        Caller caller = await RequireAsync(Role.Planner);
        read = read.With(await database.ReadAsync(ReadingRows.ReadingsAsync));
        PlanTicket ticket = await Task.Run(() =>
        {
            Input input = InputReader.Accept(InputReader.Inspect(files, read));
            return job.TakeAsync(input, plan with { Actor = caller.Name });
        });
        await TickAsync(ticket.Date, ticket.Attempt);
    }

    private async Task<Caller?> CallerAsync() => Caller.Of((await user.GetAuthenticationStateAsync()).User);

    private async Task<Taken> TakeRowAsync<TRow>(string table, Dictionary<string, string> row)
    {
        Caller caller = await RequireAsync(Role.Planner);
        JsonElement json = JsonSerializer.SerializeToElement(row);
        Input input = InputBody.ReadJson<TRow>(table, json, new ReadOptions { Today = InputQuery.Today(time) });
        return await Task.Run(() =>
            InputEndpoints.TakeAsync(input, new PlanOptions { Actor = caller.Name }, database, grains)
        );
    }
}

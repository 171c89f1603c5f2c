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
/// All that the dashboard can change. Each change checks the planner's key, and goes the way that the API's would.
/// </summary>
internal sealed class Desk(
    Database database,
    IGrainFactory grains,
    PlanJob job,
    AuthenticationStateProvider user,
    TimeProvider time
)
{
    public async Task<bool> CanWriteAsync()
    {
        AuthenticationState state = await user.GetAuthenticationStateAsync();
        return state.User.IsInRole(nameof(Access.Write));
    }

    public async Task RequireWriteAsync()
    {
        if (!await CanWriteAsync())
            throw new RefusalException(StatusCodes.Status403Forbidden, Keys.ReadOnlyRefusal);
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
        await RequireWriteAsync();
        await Task.Run(() => RunEndpoints.StartAsync(new StartRun(date, attempt), database, grains, time));
    }

    /// <summary>Reads files and tries them against the store, which stays as it is.</summary>
    public async Task<ImportPreview> InspectAsync(InputFile[] files, ReadOptions read, PlanOptions plan)
    {
        await RequireWriteAsync();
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
        await RequireWriteAsync();
        read = read.With(await database.ReadAsync(ReadingRows.ReadingsAsync));
        PlanTicket ticket = await Task.Run(() =>
        {
            Input input = InputReader.Accept(InputReader.Inspect(files, read));
            return job.TakeAsync(input, plan);
        });
        await TickAsync(ticket.Date, ticket.Attempt);
    }

    private async Task<Taken> TakeRowAsync<TRow>(string table, Dictionary<string, string> row)
    {
        await RequireWriteAsync();
        JsonElement json = JsonSerializer.SerializeToElement(row);
        Input input = InputBody.ReadJson<TRow>(table, json, new ReadOptions { Today = InputQuery.Today(time) });
        return await Task.Run(() => InputEndpoints.TakeAsync(input, new PlanOptions(), database, grains));
    }
}

using System.Text.Json;
using Microsoft.AspNetCore.Components.Authorization;
using SkuGrid.Files;
using SkuGrid.Grains;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard;

/// <summary>All that the dashboard can change. Each change checks the planner's key, and goes the way that the API's would.</summary>
internal sealed class Desk(Database database, IGrainFactory grains, PlanJob job, AuthenticationStateProvider user, TimeProvider time)
{
    public async Task<bool> CanWriteAsync() => (await user.GetAuthenticationStateAsync()).User.IsInRole(nameof(Access.Write));

    /// <summary>Sets an order's quantity as it was typed. Nothing typed gives the policy's back.</summary>
    public Task<Taken> OverrideAsync(Order order, string quantity) =>
        TakeAsync<OverrideRow>("overrides", new() { ["date"] = PeriodCalendar.Iso(order.Date), ["sku"] = order.Sku, ["location"] = order.Location, ["quantity"] = quantity });

    public Task<Taken> SaveAsync(SkuId id, Dictionary<string, string> settings) => TakeAsync<ItemRow>("items", new(settings) { ["sku"] = id.Sku, ["location"] = id.Location });

    /// <summary>Starts an attempt at a period; by default the first at the period after the last sales.</summary>
    public async Task TickAsync(DateOnly? date = null, int attempt = 1)
    {
        await RequireWriteAsync();
        await Task.Run(() => RunEndpoints.StartAsync(new(date, attempt), database, grains, time));
    }

    /// <summary>Reads files and tries them against the store, which stays as it is.</summary>
    public async Task<(Inspection Files, IntakeResult? Trial)> InspectAsync(InputFile[] files, ReadOptions read, PlanOptions plan)
    {
        await RequireWriteAsync();
        Inspection inspection = await Task.Run(() => InputReader.Inspect(files, read));
        try
        {
            return (inspection, inspection.Problems.Count > 0 ? null : await Task.Run(() => Intake.TryAsync(database, inspection.Input, plan)));
        }
        catch (InputException error)
        {
            return (inspection with { Problems = error.Problems }, null);
        }
    }

    public async Task ImportAsync(InputFile[] files, ReadOptions read, PlanOptions plan)
    {
        await RequireWriteAsync();
        PlanTicket ticket = await Task.Run(() => job.TakeAsync(InputReader.Accept(InputReader.Inspect(files, read)), plan));
        await TickAsync(ticket.Date, ticket.Attempt);
    }

    public async Task RequireWriteAsync()
    {
        if (!await CanWriteAsync())
            throw new RefusalException(StatusCodes.Status403Forbidden, "This key is read-only.");
    }

    private async Task<Taken> TakeAsync<TRow>(string table, Dictionary<string, string> row)
    {
        await RequireWriteAsync();
        Input input = InputEndpoints.ReadJson<TRow>(table, JsonSerializer.SerializeToElement(row), new() { Today = InputQuery.Today(time) });
        return await Task.Run(() => InputEndpoints.TakeAsync(input, new(), database, grains));
    }
}

/// <summary>Works out a SKU's coming periods from its grain's state, with the pool kept between calls.</summary>
internal sealed class Outlooks(Database database)
{
    private Tuple<string, Pool>? known;

    /// <returns>Nothing between a correction of old sales, which drops the pool, and the next tick.</returns>
    public Task<SkuOutlook[]> OfAsync(SkuRow sku, SkuState state) => database.ReadAsync(async session =>
    {
        Tuple<string, Pool>? current = known;
        if (await PoolRow.StoredAsync(session, current?.Item1) is (var mark, { } read))
            known = current = new(mark, read);
        SkuHistory history = (await (await HistoryReader.OpenAsync(session, state.Period)).ReadAsync(session, [sku], _ => state.Period, state.Period))[0];
        return current is null ? [] : SkuOutlook.Of(state, current.Item2.For(state.Item), history.Forecasts, history.Closures);
    });
}

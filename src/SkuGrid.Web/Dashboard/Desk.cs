using Microsoft.AspNetCore.Components.Authorization;
using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Studies;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard;

/// <summary>
/// All that the dashboard can change. Each change checks the planner's sign-in, and goes the way that the API's would.
/// </summary>
internal sealed class Desk(
    Database database,
    IGrainFactory grains,
    AuthenticationStateProvider user,
    Sessions sessions,
    ShopText shop,
    TimeProvider time
)
{
    public DateOnly Today => InputQuery.Today(time);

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
    public Task<Taken> OverrideAsync(SkuId id, DateOnly date, string quantity)
    {
        var row = new Dictionary<string, string>
        {
            ["date"] = PeriodCalendar.Iso(date),
            ["sku"] = id.Sku,
            ["location"] = id.Location,
            ["quantity"] = quantity,
        };
        return TakeAsync(() => Read<OverrideRow>("overrides", row));
    }

    public Task<Taken> SaveAsync(SkuId id, Dictionary<string, string> settings)
    {
        var row = new Dictionary<string, string>(settings) { ["sku"] = id.Sku, ["location"] = id.Location };
        return TakeAsync(() => Read<ItemRow>("items", row));
    }

    public Task<Taken> SaveAsync(Account account, Dictionary<string, string> terms)
    {
        var row = new Dictionary<string, string>(terms)
        {
            ["supplier"] = account.Supplier,
            ["location"] = account.Location,
        };
        return TakeAsync(() => Read<SupplierRow>("suppliers", row));
    }

    public Task<ShopSettings> SaveAsync(ShopSettings settings) =>
        SignedAsync(signature => ShopEndpoints.SetAsync(settings, signature, database));

    public Task<Taken> PromoteAsync(Dictionary<string, string> row) =>
        TakeAsync(() => Read<PromotionRow>("promotions", row));

    public Task<Taken> AddEventAsync(Dictionary<string, string> row) =>
        TakeAsync(() =>
        {
            Input input = Read<EventRow>("events", row);
            input.EventsToDrop = [];
            return input;
        });

    public Task<Taken> DropEventsAsync(IEnumerable<NamedEvent> days) =>
        TakeAsync(() => new Input { EventsToDrop = [.. days] });

    public Task<Taken> SetCountryAsync(string code) =>
        TakeAsync(() => new Input { Country = Country.Parse(code, "Country") });

    public Task<PurchaseOrder> DecideAsync(string number, PurchaseAction action) =>
        SignedAsync(signature => PurchaseEndpoints.DecideAsync(number, action, signature, database, grains));

    public Task<Received> ReceiveAsync(string number, Receive delivery) =>
        SignedAsync(signature => PurchaseEndpoints.ReceiveAsync(number, delivery, signature, database, grains));

    public Task<BulkOutcome> ApplyAsync(BulkRequest request) =>
        SignedAsync(signature => BulkEndpoints.ApplyAsync(request, signature, database));

    public Task<BulkOutcome> UndoAsync(BulkChange change) =>
        SignedAsync(signature => BulkEndpoints.UndoAsync(change.Id, signature, database));

    public async Task StartStudyAsync(StudyKind kind, SkuFilter filter)
    {
        await RequireAsync(Role.Planner);
        await StudyEndpoints.StartAsync(kind, filter, grains);
    }

    public async Task CancelStudyAsync(StudyKind kind)
    {
        await RequireAsync(Role.Planner);
        await StudyEndpoints.CancelAsync(kind, grains);
    }

    /// <summary>Starts an attempt at a period; by default the first at the period after the last sales.</summary>
    public async Task TickAsync(DateOnly? date = null, int attempt = 1)
    {
        Caller caller = await RequireAsync(Role.Planner);
        await Task.Run(() => RunEndpoints.StartAsync(new StartRun(date, attempt), caller, database, grains, time));
    }

    private async Task<Caller?> CallerAsync() => Caller.Of((await user.GetAuthenticationStateAsync()).User);

    private Input Read<TRow>(string table, Dictionary<string, string> row) =>
        InputBody.ReadRow<TRow>(table, Typed.WithPoints(row, shop.Format), Today);

    private Task<Taken> TakeAsync(Func<Input> read) =>
        SignedAsync(signature =>
            InputEndpoints.TakeAsync(read(), new PlanOptions { Actor = signature.Actor }, database, grains)
        );

    // SQLite answers on the caller's thread, which here is the one that draws the page.
    private async Task<T> SignedAsync<T>(Func<Signature, Task<T>> change)
    {
        Caller caller = await RequireAsync(Role.Planner);
        return await Task.Run(() => change(caller.Signs(database.Now)));
    }
}

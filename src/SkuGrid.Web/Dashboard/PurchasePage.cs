using Microsoft.AspNetCore.Components;
using SkuGrid.Planning.Supply;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard;

/// <summary>A page about one purchase order and its lines.</summary>
public abstract class PurchasePage : OrderListPage
{
    [SupplyParameterFromQuery(Name = "number")]
    internal string? NumberText { get; set; }

    internal SupplierCard? Card { get; private set; }

    /// <summary>The plan that it is part of.</summary>
    internal Run? Plan { get; private set; }

    internal Run? LatestPlan { get; private set; }

    internal abstract OrderView View { get; }

    internal override async Task LoadListAsync()
    {
        await LoadSumsAsync();
        if (Plan is not null && Card is not null)
            await LoadLinesAsync(new(Plan.Period, new(Search), View, Account: Card.Number.Account), Window);
    }

    internal override async Task LoadSumsAsync()
    {
        PurchaseNumber number = PurchaseEndpoints.Parsed(NumberText ?? "");
        Run run = await ReadAsync(session => session.RunAsync(number.Date)) ?? throw PurchaseEndpoints.NotFound(number);
        if (run.FinishedAt is null)
            throw new RunInProgressException(run.Date);

        Card = await ReadAsync(session => SupplierCard.ReadOneAsync(session, run, number.Account))
            ?? throw PurchaseEndpoints.NotFound(number);
        LatestPlan = await ReadAsync(RunRows.LatestRunAsync);
        Plan = run;
    }
}

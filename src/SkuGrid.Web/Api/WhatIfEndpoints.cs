using SkuGrid.Contracts;
using SkuGrid.Grains;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <summary>A SKU, and the settings to try instead of its own.</summary>
internal sealed record WhatIf(
    string Sku,
    string? Location = null,
    int? LeadTime = null,
    double? HoldingCost = null,
    double? LostSaleCost = null,
    double? FillRate = null,
    double? NonStockout = null,
    string[]? Policies = null,
    double? Target = null);

/// <param name="Question">The stationary item that was simulated.</param>
/// <param name="Solutions">One for each policy.</param>
internal sealed record WhatIfAnswer(SolveRequest Question, Solution[] Solutions);

internal static class WhatIfEndpoints
{
    public static void Map(RouteGroupBuilder api)
    {
        api.WithMetadata(new ChangesNothing()).ProducesProblem(StatusCodes.Status429TooManyRequests);
        api.MapPost("/skus/what-if", AskAsync).WithSummary("Long-run cost and service of one SKU, at its present demand, under other settings.");
        api.MapPost("/solve", SolveAsync).WithSummary("Tune and evaluate policies for any stationary item, as `skugrid solve` does.");
    }

    private static async Task<WhatIfAnswer> AskAsync(WhatIf ask, Database database, IGrainFactory grains, CancellationToken cancellation)
    {
        Item item = (await SkuEndpoints.FindAsync(database, ask.Sku ?? throw new InputException("sku", "it is needed."), ask.Location)).Item;
        if (await grains.GetSku(item.Id.Sku, item.Id.Location).GetStatus() is not { } state || state.LeadTimeDemand + state.Forecast <= 0)
            throw new RefusalException(StatusCodes.Status409Conflict, $"'{item.Id}' has no forecast of demand to simulate yet.");

        double mean = (state.LeadTimeDemand + state.Forecast) / item.Horizon();
        SolveRequest own = SolveRequest.Like(item, mean, state.Forecast > 0 ? state.ForecastSd * Math.Sqrt(mean / state.Forecast) : Math.Sqrt(mean));
        if ((ask.LostSaleCost ?? ask.FillRate ?? ask.NonStockout) is not null)
            own = own with { LostSaleCost = ask.LostSaleCost, FillRate = ask.FillRate, NonStockout = ask.NonStockout };
        SolveRequest question = own with { LeadTime = ask.LeadTime ?? own.LeadTime, HoldingCost = ask.HoldingCost ?? own.HoldingCost, Policies = ask.Policies ?? own.Policies, Target = ask.Target };
        return new(question, await SolveAsync(question, grains, cancellation));
    }

    private static async Task<Solution[]> SolveAsync(SolveRequest request, IGrainFactory grains, CancellationToken cancellation)
    {
        if (request.LeadTime > ApiLimits.WhatIfLeadTime)
            throw new InputException("leadTime", $"the server simulates lead times up to {ApiLimits.WhatIfLeadTime}. Use skugrid solve for longer ones.");
        if (request.Prepare().Length > ApiLimits.WhatIfPolicies)
            throw new InputException("policies", $"at most {ApiLimits.WhatIfPolicies} go in one request.");

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(ApiLimits.WhatIfTime);
        try
        {
            return (await grains.GetGrain<ISimulationGrain>(0).Solve(request, deadline.Token)).Value
                ?? throw new RefusalException(StatusCodes.Status429TooManyRequests, $"This node already holds {SimulationThreads.WhatIfCapacity} what-ifs.");
        }
        catch (OperationCanceledException) when (deadline.IsCancellationRequested)
        {
            throw new RefusalException(StatusCodes.Status422UnprocessableEntity, $"The simulation did not end within {ApiLimits.WhatIfTime.TotalSeconds} seconds. Ask for fewer policies, or when the node is less busy.");
        }
    }
}

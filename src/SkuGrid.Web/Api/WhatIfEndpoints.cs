using SkuGrid.Grains;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Solving;
using SkuGrid.Planning.Ticks;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <param name="Question">The stationary item that was simulated.</param>
/// <param name="Solutions">One for each policy.</param>
internal sealed record WhatIfAnswer(SolveRequest Question, Solution[] Solutions);

/// <summary>Simulations on request, which store nothing.</summary>
internal static class WhatIfEndpoints
{
    public static void Map(RouteGroupBuilder api)
    {
        api.WithMetadata(new NeedsRole(Role.Viewer));
        api.ProducesProblem(StatusCodes.Status429TooManyRequests);

        api.MapPost("/skus/what-if", AskAsync)
            .WithSummary("Long-run cost and service of one SKU, at its present demand, under other settings.");
        api.MapPost("/solve", SolveAsync)
            .WithSummary("Tune and evaluate policies for any stationary item, as `skugrid solve` does.");
    }

    public static async Task<Solution[]> SolveAsync(
        SolveRequest request,
        IGrainFactory grains,
        CancellationToken cancellation
    )
    {
        CheckLimits(request);

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(ApiLimits.WhatIfTime);
        try
        {
            return await SimulateAsync(request, grains, deadline.Token);
        }
        catch (OperationCanceledException) when (deadline.IsCancellationRequested)
        {
            throw new RefusalException(
                StatusCodes.Status422UnprocessableEntity,
                $"The simulation did not end within {ApiLimits.WhatIfTime.TotalSeconds} seconds. "
                    + "Ask for fewer policies, or when the node is less busy."
            );
        }
    }

    private static async Task<WhatIfAnswer> AskAsync(
        WhatIf ask,
        Inquiry store,
        IGrainFactory grains,
        CancellationToken cancellation
    )
    {
        if (ask.Sku is null)
            throw new InputException("sku", "it is needed.");

        SkuRow sku = await SkuEndpoints.FindAsync(store, ask.Sku, ask.Location);
        SkuState? state = await grains.StateOfAsync(sku.Item.Id);
        SolveRequest question = ask.About(sku.Item, state);
        Solution[] solutions = await SolveAsync(question, grains, cancellation);
        return new WhatIfAnswer(question, solutions);
    }

    private static void CheckLimits(SolveRequest request)
    {
        if (request.LeadTime > ApiLimits.WhatIfLeadTime)
        {
            throw new InputException(
                "leadTime",
                $"the server simulates lead times up to {ApiLimits.WhatIfLeadTime}. Use skugrid solve for longer ones."
            );
        }

        if (request.Prepare().Length > ApiLimits.WhatIfPolicies)
            throw new InputException("policies", $"at most {ApiLimits.WhatIfPolicies} go in one request.");
    }

    private static async Task<Solution[]> SimulateAsync(
        SolveRequest request,
        IGrainFactory grains,
        CancellationToken cancellation
    )
    {
        ISimulationGrain simulation = grains.GetGrain<ISimulationGrain>(0);
        SolveResult? result = (await simulation.Solve(request, cancellation)).Value;
        if (result is null)
        {
            throw new RefusalException(
                StatusCodes.Status429TooManyRequests,
                $"This node already holds {SimulationThreads.WhatIfCapacity} what-ifs."
            );
        }

        if (result.Problems.Count > 0)
            throw new InputException(result.Problems);

        return result.Solutions;
    }
}

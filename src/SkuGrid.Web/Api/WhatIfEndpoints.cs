using SkuGrid.Grains;
using SkuGrid.Inventory;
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
    double? Target = null,
    double? BackorderCost = null,
    double? OrderCost = null,
    int? ReviewPeriod = null,
    double? PackSize = null,
    double? MinOrder = null,
    double? MaxStock = null,
    double? Cap = null,
    double? ReorderPoint = null,
    bool Curve = false)
{
    /// <summary>The stationary item that is most like the SKU as it stands, under these settings. A rule set to 0 is dropped.</summary>
    public SolveRequest About(Item own, SkuState? state)
    {
        if (state?.Order is not { } order || order.LeadTimeDemand + order.Forecast <= 0)
            throw new RefusalException(StatusCodes.Status409Conflict, $"'{own.Id}' has no forecast of demand to simulate yet.");
        double mean = (order.LeadTimeDemand + order.Forecast) / (state.Calendar.PeriodOf(order.Due) - state.Period + (order.Cover ?? 1));
        GoalKind goal = BackorderCost is not null ? GoalKind.BackorderCost : (LostSaleCost ?? FillRate ?? NonStockout) is not null ? GoalKind.LostSaleCost : own.GoalKind;
        bool continuous = Policies?.OfType<string>().Select(Planning.Policies.Named).Contains(Planning.Policies.ContinuousReview) ?? own.Policy == Planning.Policies.ContinuousReview;
        bool same = Policies is null && goal == GoalKind.BackorderCost == own.TakesBackorders();
        Item item = own with
        {
            GoalKind = goal,
            Policy = continuous ? Planning.Policies.ContinuousReview : same ? own.Policy : "",
            PolicyParameter = same ? own.PolicyParameter : null,
            OrderDays = state.Calendar.Kind == PeriodKind.Day ? own.OrderDays : OrderDays.Any,
        };
        SolveRequest like = SolveRequest.Like(item, mean, order.Forecast > 0 ? order.ForecastSd * Math.Sqrt(mean / order.Forecast) : Math.Sqrt(mean));
        if ((LostSaleCost ?? FillRate ?? NonStockout ?? BackorderCost) is not null)
            like = like with { LostSaleCost = LostSaleCost, FillRate = FillRate, NonStockout = NonStockout, BackorderCost = BackorderCost };
        return like with
        {
            LeadTime = LeadTime ?? like.LeadTime,
            HoldingCost = HoldingCost ?? like.HoldingCost,
            Policies = Policies ?? like.Policies,
            Target = Target ?? like.Target,
            OrderCost = OrderCost ?? like.OrderCost,
            ReviewPeriod = ReviewPeriod ?? like.ReviewPeriod,
            PackSize = PackSize ?? like.PackSize,
            MinOrder = MinOrder ?? like.MinOrder,
            MaxStock = MaxStock ?? like.MaxStock,
            Cap = Cap,
            Curve = Curve,
            ReorderPoint = ReorderPoint,
        };
    }
}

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
        SolveRequest question = ask.About(item, (await grains.Inside(item.Id).GetState()).Value);
        return new(question, await SolveAsync(question, grains, cancellation));
    }

    public static async Task<Solution[]> SolveAsync(SolveRequest request, IGrainFactory grains, CancellationToken cancellation)
    {
        if (request.LeadTime > ApiLimits.WhatIfLeadTime)
            throw new InputException("leadTime", $"the server simulates lead times up to {ApiLimits.WhatIfLeadTime}. Use skugrid solve for longer ones.");
        if (request.Prepare().Length > ApiLimits.WhatIfPolicies)
            throw new InputException("policies", $"at most {ApiLimits.WhatIfPolicies} go in one request.");

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(ApiLimits.WhatIfTime);
        try
        {
            SolveResult result = (await grains.GetGrain<ISimulationGrain>(0).Solve(request, deadline.Token)).Value
                ?? throw new RefusalException(StatusCodes.Status429TooManyRequests, $"This node already holds {SimulationThreads.WhatIfCapacity} what-ifs.");
            return result.Problems.Count == 0 ? result.Solutions : throw new InputException(result.Problems);
        }
        catch (OperationCanceledException) when (deadline.IsCancellationRequested)
        {
            throw new RefusalException(StatusCodes.Status422UnprocessableEntity, $"The simulation did not end within {ApiLimits.WhatIfTime.TotalSeconds} seconds. Ask for fewer policies, or when the node is less busy.");
        }
    }
}

using SkuGrid.Inventory;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Solving;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Time;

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
    bool Curve = false,
    int? ShelfLife = null,
    double? WasteCost = null,
    double? FifoShare = null
)
{
    /// <summary>
    /// The stationary item that is most like the SKU as it stands, under these settings. A rule set to 0 is dropped.
    /// </summary>
    public SolveRequest About(Item own, SkuState? state)
    {
        if (state?.Order is not { } order || order.LeadTimeDemand + order.Forecast <= 0)
        {
            throw new RefusalException(
                StatusCodes.Status409Conflict,
                $"'{own.Id}' has no forecast of demand to simulate yet."
            );
        }

        double mean = MeanDemand(order, state);
        Item item = WithGoalAndPolicy(own, state.Calendar);
        SolveRequest like = SolveRequest.Like(item, mean, DemandSd(order, mean));
        return WithSettings(WithGoalValues(like));
    }

    /// <summary>The forecast for one period, averaged from now to the end of what the order covers.</summary>
    private static double MeanDemand(Order order, SkuState state)
    {
        int periodsUntilDue = state.Calendar.PeriodOf(order.Due) - state.Period;
        int periodsCovered = order.Cover ?? 1;
        return (order.LeadTimeDemand + order.Forecast) / (periodsUntilDue + periodsCovered);
    }

    /// <summary>Keeps the forecast's ratio of variance to mean. Without a forecast it is Poisson's, 1.</summary>
    private static double DemandSd(Order order, double mean) =>
        order.Forecast > 0 ? order.ForecastSd * Math.Sqrt(mean / order.Forecast) : Math.Sqrt(mean);

    private Item WithGoalAndPolicy(Item own, PeriodCalendar calendar)
    {
        GoalKind goal = GoalKindFor(own);
        bool takesBackorders = goal == GoalKind.BackorderCost;
        bool keepsPolicy = Policies is null && takesBackorders == own.TakesBackorders();

        NamedPolicy? policy = keepsPolicy ? own.Policy : null;
        if (ReviewsContinuously(own))
            policy = NamedPolicy.ContinuousReview;

        int? life = ShelfLife ?? own.ShelfLife;
        return own with
        {
            ShelfLife = life == 0 || takesBackorders ? null : life,
            WasteCost = WasteCost ?? own.WasteCost,
            FifoShare = FifoShare ?? own.FifoShare,
            GoalKind = goal,
            Policy = policy,
            PolicyParameter = keepsPolicy ? own.PolicyParameter : null,
            OrderDays = calendar.Kind == PeriodKind.Day ? own.OrderDays : OrderDays.Any,
        };
    }

    private GoalKind GoalKindFor(Item own)
    {
        if (BackorderCost is not null)
            return GoalKind.BackorderCost;

        return SetsLostSalesGoal() ? GoalKind.LostSaleCost : own.GoalKind;
    }

    private bool SetsLostSalesGoal() => LostSaleCost is not null || FillRate is not null || NonStockout is not null;

    private bool ReviewsContinuously(Item own)
    {
        if (Policies is null)
            return own.ReviewsContinuously();

        // A list that came as JSON may hold nulls.
        IEnumerable<string> names = Policies.OfType<string>();
        return names.Any(name => NamedPolicy.Find(name) == NamedPolicy.ContinuousReview);
    }

    /// <summary>Any goal that is asked for replaces the SKU's own, of whichever kind that is.</summary>
    private SolveRequest WithGoalValues(SolveRequest like)
    {
        if (!SetsLostSalesGoal() && BackorderCost is null)
            return like;

        return like with
        {
            LostSaleCost = LostSaleCost,
            FillRate = FillRate,
            NonStockout = NonStockout,
            BackorderCost = BackorderCost,
        };
    }

    private SolveRequest WithSettings(SolveRequest like) =>
        like with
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

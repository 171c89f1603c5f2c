using SkuGrid.Inventory;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Planning.Inputs;

/// <summary>The settings that options give to new SKUs.</summary>
internal sealed record ItemDefaults(
    int? LeadTime = null,
    double? HoldingCost = null,
    double? LostSaleCost = null,
    double? FillRate = null
)
{
    public RequiredSettings Given
    {
        get
        {
            RequiredSettings given = RequiredSettings.None;
            if (LeadTime is not null)
                given |= RequiredSettings.LeadTime;
            if (HoldingCost is not null)
                given |= RequiredSettings.HoldingCost;
            if (LostSaleCost is not null || FillRate is not null)
                given |= RequiredSettings.Goal;
            return given;
        }
    }

    /// <summary>What a new SKU starts from; null where no option was given. Throws if one is out of range.</summary>
    public Item? ToItem()
    {
        if (Given == RequiredSettings.None)
            return null;
        if (LeadTime is < 0 or > Projection.MaxLeadTime)
            throw new InputException("--lead-time", $"it must be from 0 to {Projection.MaxLeadTime}.");
        if (LostSaleCost is not null && FillRate is not null)
            throw new InputException("--fill-rate", "give either this or --lost-sale-cost.");

        return new()
        {
            Id = new("", ""),
            LeadTime = LeadTime ?? 0,
            HoldingCost = OptionChecks.Bounded(HoldingCost ?? 1, "--holding-cost"),
            GoalKind = FillRate is null ? GoalKind.LostSaleCost : GoalKind.FillRate,
            GoalValue = GoalValue(),
        };
    }

    private double GoalValue()
    {
        if (FillRate is { } target)
            return OptionChecks.Checked("--fill-rate", () => Goal.FillRate(target)).Value;
        return OptionChecks.Bounded(LostSaleCost ?? 1, "--lost-sale-cost");
    }
}

using SkuGrid.Inventory;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Inputs;

/// <summary>The settings that options give to new SKUs.</summary>
internal sealed record ItemDefaults(
    Duration? LeadTime = null,
    double? HoldingCost = null,
    double? LostSaleCost = null,
    double? FillRate = null,
    double? HoldingRate = null
)
{
    /// <summary>A higher yearly rate is likelier to be a percentage without its sign.</summary>
    public const double GreatestHoldingRate = 4;

    public bool GivesCosts() => (HoldingCost ?? HoldingRate) is not null && (LostSaleCost ?? FillRate) is not null;

    /// <summary>These options, with older ones for whatever they leave unsaid.</summary>
    public ItemDefaults Over(ItemDefaults older)
    {
        ItemDefaults holding = (HoldingCost ?? HoldingRate) is null ? older : this;
        ItemDefaults goal = (LostSaleCost ?? FillRate) is null ? older : this;
        return new(
            LeadTime ?? older.LeadTime,
            holding.HoldingCost,
            goal.LostSaleCost,
            goal.FillRate,
            holding.HoldingRate
        );
    }

    /// <summary>What a new SKU starts from. Throws if an option is out of range.</summary>
    public Item ToItem()
    {
        RefuseConflicts();
        Item item = new()
        {
            Id = new("", ""),
            HoldingCost = OptionChecks.Bounded(HoldingCost ?? 1, "--holding-cost"),
            HoldingRate = HoldingCost is null ? HoldingRate ?? ShopTerms.DefaultHoldingRate : null,
            GoalKind = FillRate is null ? GoalKind.LostSaleCost : GoalKind.FillRate,
            GoalValue = GoalValue(),
            LeadTimeIsDefault = true,
            GoalIsDerived = LostSaleCost is null && FillRate is null,
        };
        return item.WithLeadTime(LeadTime ?? default);
    }

    private void RefuseConflicts()
    {
        if (LeadTime is { Unit: TimeUnit.Periods, Amount: < 0 or > Projection.MaxLeadTime })
            throw new InputException("--lead-time", $"it must be from 0 to {Projection.MaxLeadTime}.");
        if (LostSaleCost is not null && FillRate is not null)
            throw new InputException("--fill-rate", "give either this or --lost-sale-cost.");
        if (HoldingCost is not null && HoldingRate is not null)
            throw new InputException("--holding-rate", "give either this or --holding-cost.");
        if (HoldingRate is not (null or (> 0 and <= GreatestHoldingRate)))
            throw new InputException("--holding-rate", "it must lie above 0 and up to 400%. Write 0.25 or 25%.");
    }

    private double GoalValue()
    {
        if (FillRate is { } target)
            return OptionChecks.Checked("--fill-rate", () => Goal.FillRate(target)).Value;
        return OptionChecks.Bounded(LostSaleCost ?? 1, "--lost-sale-cost");
    }
}

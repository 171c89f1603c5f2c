using MessagePack;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>The stored form of an <see cref="Item"/>.</summary>
[MessagePackObject]
internal sealed record StoredItem
{
    [Key(0)]
    public required StoredSkuId Id { get; init; }

    [Key(1)]
    public int LeadTime { get; init; }

    [Key(2)]
    public double HoldingCost { get; init; }

    [Key(3)]
    public required string GoalKind { get; init; }

    [Key(4)]
    public double GoalValue { get; init; }

    /// <summary>Empty for the default.</summary>
    [Key(5)]
    public required string Policy { get; init; }

    [Key(6)]
    public double? PolicyParameter { get; init; }

    [Key(7)]
    public required string Group { get; init; }

    [Key(8)]
    public required string Supplier { get; init; }

    [Key(9)]
    public bool Divisible { get; init; }

    [Key(10)]
    public bool Active { get; init; }

    [Key(11)]
    public double? PackSize { get; init; }

    [Key(12)]
    public double? MinOrder { get; init; }

    [Key(13)]
    public double? MaxStock { get; init; }

    [Key(14)]
    public double? OrderCost { get; init; }

    [Key(15)]
    public int? ReviewPeriod { get; init; }

    /// <summary>Such as "Mon, Thu"; null for any day.</summary>
    [Key(16)]
    public string? OrderDays { get; init; }

    [Key(17)]
    public string? OrderSize { get; init; }

    [Key(18)]
    public string? Rejection { get; init; }

    [Key(19)]
    public string? Name { get; init; }

    [Key(20)]
    public double? UnitCost { get; init; }

    [Key(21)]
    public double? Price { get; init; }

    [Key(22)]
    public bool? PriceIsFromSales { get; init; }

    [Key(23)]
    public double? HoldingRate { get; init; }

    [Key(24)]
    public bool? GoalIsDerived { get; init; }

    [Key(25)]
    public string? StatedLeadTime { get; init; }

    [Key(26)]
    public string? StatedReviewPeriod { get; init; }

    [Key(27)]
    public string? Replaces { get; init; }

    [Key(28)]
    public string? ReplacedBy { get; init; }

    [Key(29)]
    public bool? IsArchived { get; init; }

    [Key(30)]
    public string? Like { get; init; }

    [Key(31)]
    public string? LeadTimeSd { get; init; }

    [Key(32)]
    public bool? LeadTimeIsDefault { get; init; }

    [Key(33)]
    public bool? OrderDaysAreDefault { get; init; }

    [Key(34)]
    public string? SupplierCode { get; init; }

    [Key(35)]
    public double? Size { get; init; }

    [Key(36)]
    public int? ShelfLife { get; init; }

    [Key(37)]
    public string? StatedShelfLife { get; init; }

    [Key(38)]
    public double? WasteCost { get; init; }

    [Key(39)]
    public double? FifoShare { get; init; }

    public static StoredItem Of(Item item) =>
        new()
        {
            Id = new(item.Id.Sku, item.Id.Location),
            LeadTime = item.LeadTime,
            HoldingCost = item.HoldingCost,
            GoalKind = StoredNames.GoalKinds.Name(item.GoalKind),
            GoalValue = item.GoalValue,
            Policy = item.Policy?.Name ?? "",
            PolicyParameter = item.PolicyParameter,
            Group = item.Group,
            Supplier = item.Supplier,
            Divisible = item.Divisible,
            Active = item.Active,
            PackSize = item.PackSize,
            MinOrder = item.MinOrder,
            MaxStock = item.MaxStock,
            OrderCost = item.OrderCost,
            ReviewPeriod = item.ReviewPeriod,
            OrderDays = StoredDays.Names(item.OrderDays),
            OrderSize = StoredNames.SizeKinds.NameOrNull(item.OrderSize),
            Rejection = StoredNames.Rejections.NameOrNull(item.Rejection),
            Name = item.Name.Length > 0 ? item.Name : null,
            UnitCost = item.UnitCost,
            Price = item.Price,
            PriceIsFromSales = item.PriceIsFromSales ? true : null,
            HoldingRate = item.HoldingRate,
            Replaces = item.Replaces,
            ReplacedBy = item.ReplacedBy,
            Like = item.Like,
            IsArchived = item.IsArchived ? true : null,
            GoalIsDerived = item.GoalIsDerived ? true : null,
            StatedLeadTime = item.StatedLeadTime?.ToString(),
            StatedReviewPeriod = item.StatedReviewPeriod?.ToString(),
            LeadTimeSd = item.LeadTimeSd?.ToString(),
            LeadTimeIsDefault = item.LeadTimeIsDefault ? true : null,
            OrderDaysAreDefault = item.OrderDaysAreDefault ? true : null,
            SupplierCode = item.SupplierCode.Length > 0 ? item.SupplierCode : null,
            Size = item.Size,
            ShelfLife = item.ShelfLife,
            StatedShelfLife = item.StatedShelfLife?.ToString(),
            WasteCost = item.WasteCost,
            FifoShare = item.FifoShare,
        };

    public Item ToItem() =>
        new()
        {
            Id = new(Id.Sku, Id.Location),
            LeadTime = LeadTime,
            HoldingCost = HoldingCost,
            GoalKind = StoredNames.GoalKinds.Member(GoalKind),
            GoalValue = GoalValue,
            Policy = Policy.Length == 0 ? null : NamedPolicy.Exactly(Policy),
            PolicyParameter = PolicyParameter,
            Group = Group,
            Supplier = Supplier,
            Divisible = Divisible,
            Active = Active,
            PackSize = PackSize,
            MinOrder = MinOrder,
            MaxStock = MaxStock,
            OrderCost = OrderCost,
            ReviewPeriod = ReviewPeriod,
            OrderDays = StoredDays.Days(OrderDays),
            OrderSize = StoredNames.SizeKinds.MemberOrNull(OrderSize),
            Rejection = StoredNames.Rejections.MemberOrNull(Rejection),
            Name = Name ?? "",
            UnitCost = UnitCost,
            Price = Price,
            PriceIsFromSales = PriceIsFromSales ?? false,
            HoldingRate = HoldingRate,
            Replaces = Replaces,
            ReplacedBy = ReplacedBy,
            Like = Like,
            IsArchived = IsArchived ?? false,
            GoalIsDerived = GoalIsDerived ?? false,
            StatedLeadTime = DurationOf(StatedLeadTime),
            StatedReviewPeriod = DurationOf(StatedReviewPeriod),
            LeadTimeSd = DurationOf(LeadTimeSd),
            LeadTimeIsDefault = LeadTimeIsDefault ?? false,
            OrderDaysAreDefault = OrderDaysAreDefault ?? false,
            SupplierCode = SupplierCode ?? "",
            Size = Size,
            ShelfLife = ShelfLife,
            StatedShelfLife = DurationOf(StatedShelfLife),
            WasteCost = WasteCost,
            FifoShare = FifoShare,
        };

    public static Duration? DurationOf(string? text) => text is null ? null : Duration.Parse(text);
}

[MessagePackObject]
internal sealed record StoredSkuId([property: Key(0)] string Sku, [property: Key(1)] string Location);

using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>The stored form of an <see cref="Item"/>.</summary>
internal sealed record StoredItem
{
    private const string DaySeparator = ", ";

    public required StoredSkuId Id { get; init; }

    public int LeadTime { get; init; }

    public double HoldingCost { get; init; }

    public required string GoalKind { get; init; }

    public double GoalValue { get; init; }

    /// <summary>Empty for the default.</summary>
    public required string Policy { get; init; }

    public double? PolicyParameter { get; init; }

    public required string Group { get; init; }

    public required string Supplier { get; init; }

    public bool Divisible { get; init; }

    public bool Active { get; init; }

    public double? PackSize { get; init; }

    public double? MinOrder { get; init; }

    public double? MaxStock { get; init; }

    public double? OrderCost { get; init; }

    public int? ReviewPeriod { get; init; }

    /// <summary>Such as "Mon, Thu"; null for any day.</summary>
    public string? OrderDays { get; init; }

    public string? OrderSize { get; init; }

    public string? Rejection { get; init; }

    public string? Name { get; init; }

    public double? UnitCost { get; init; }

    public double? Price { get; init; }

    public bool? PriceIsFromSales { get; init; }

    public double? HoldingRate { get; init; }

    public bool? GoalIsDerived { get; init; }

    public string? StatedLeadTime { get; init; }

    public string? StatedReviewPeriod { get; init; }

    public string? Replaces { get; init; }

    public string? ReplacedBy { get; init; }

    public bool? IsArchived { get; init; }

    public string? Like { get; init; }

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
            OrderDays = DayNames(item.OrderDays),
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
            OrderDays = Days(OrderDays),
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
        };

    private static Duration? DurationOf(string? text) => text is null ? null : Duration.Parse(text);

    private static string? DayNames(OrderDays days)
    {
        if (days == default)
            return null;
        IEnumerable<OrderDays> single = Enum.GetValues<OrderDays>().Where(day => (days & day) != 0);
        return string.Join(DaySeparator, single.Select(StoredNames.Weekdays.Name));
    }

    private static OrderDays Days(string? names)
    {
        OrderDays days = default;
        foreach (string name in names?.Split(DaySeparator) ?? [])
            days |= StoredNames.Weekdays.Member(name);
        return days;
    }
}

internal sealed record StoredSkuId(string Sku, string Location);

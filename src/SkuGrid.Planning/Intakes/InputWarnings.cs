using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Intakes;

/// <summary>What is allowed in an input, but will not do what the sender may expect.</summary>
/// <param name="input">The input, without its unknown SKUs.</param>
/// <param name="items">A SKU's item after the input.</param>
/// <param name="calendar">The store's periods; null while it has only items.</param>
internal sealed class InputWarnings(Input input, Func<SkuId, Item?> items, PeriodCalendar? calendar)
{
    // Fewer counts than this could be the same twice by chance.
    private const int CountsThatCannotRepeat = 3;

    /// <summary>The warnings that follow from the input and the items.</summary>
    /// <param name="storedSuppliers">Those of the items that the store holds.</param>
    public IEnumerable<string> All(IEnumerable<string> storedSuppliers)
    {
        string?[] warnings =
        [
            UnknownSuppliers(storedSuppliers),
            SalesCoarserThanPeriods(),
            StrayFirstDate(),
            CodesThatDifferInSpaces(),
            NegativeStock(),
            IgnoredOrderCost(),
            IdleOrderDays(),
            FreshWarnings.AboutExpiries(input, items),
        ];
        return warnings.OfType<string>();
    }

    /// <summary>Whether the counts are enough for a repeat of them to mean anything.</summary>
    public static bool CountsCouldBeStale(Input input, Period period, Period lastPlanned) =>
        lastPlanned < period && input.Counts.Values.Count(onHand => onHand > 0) >= CountsThatCannotRepeat;

    /// <summary>A count carries no date, so one left in the folder would pass for today's.</summary>
    /// <param name="counts">Today's, by the id of the SKU.</param>
    /// <param name="lastCounts">Those for the period last counted.</param>
    /// <param name="lastCounted">That period's first date.</param>
    public static string? StaleCounts<T>(IEnumerable<T> counts, IEnumerable<T> lastCounts, DateOnly lastCounted)
    {
        if (!lastCounts.ToHashSet().IsSupersetOf(counts))
            return null;
        return $"stock: every count is the same as for {PeriodCalendar.Iso(lastCounted)}. "
            + "If it is the old file, send a new one and use --replan.";
    }

    /// <summary>For an input that changed the store, and that no tick follows.</summary>
    public static string? LateOpenOrders(Input input, Period? period, Period? lastPlanned)
    {
        bool isPlanned = period is { } given && lastPlanned is { } planned && given <= planned;
        return isPlanned && input.OpenOrders is not null
            ? "That period is already planned, so these open orders count only if it is planned anew."
            : null;
    }

    private static string? About(IEnumerable<Item> concerned, string table, string what)
    {
        SkuId[] ids = [.. concerned.Select(item => item.Id).Order()];
        return ids.Length == 0 ? null : $"{table}: for {ids.Length} SKU(s), such as '{ids[0]}', {what}";
    }

    private IEnumerable<Item> ItemsOf(IEnumerable<SkuId> ids) => ids.Select(items).OfType<Item>();

    private IEnumerable<Item> ListedItems() => ItemsOf(input.Items.Select(change => change.Id));

    private string? UnknownSuppliers(IEnumerable<string> storedSuppliers)
    {
        if (input.SupplierClosures is null)
            return null;

        const string EverySupplier = "";
        string[] known = [EverySupplier, .. storedSuppliers, .. ListedItems().Select(item => item.Supplier)];
        string[] unknown = [.. input.SupplierClosures.Select(closure => closure.Supplier).Except(known)];
        if (unknown.Length == 0)
            return null;
        return $"closures: no item has {unknown.Length} of the suppliers, such as '{unknown[0]}'. "
            + "Names must match items.csv exactly.";
    }

    private string? SalesCoarserThanPeriods()
    {
        if (calendar is null || SalesPeriods.CoarserSpacing(input, calendar.Kind) is not { } spacing)
            return null;
        return $"sales: the dates are a {spacing.Noun()} apart, but this store plans by the {calendar.Noun()}. "
            + "The periods between them count as having sold nothing.";
    }

    private string? StrayFirstDate()
    {
        if (input.SalesDates.Count == 0)
            return null;
        DateOnly firstRegular = StrayDates.FirstRegular(input.SalesDates);
        if (firstRegular == input.SalesDates.Min)
            return null;
        return $"sales: {PeriodCalendar.Iso(input.SalesDates.Min)} lies far before the rest, "
            + $"which begin on {PeriodCalendar.Iso(firstRegular)}. Is it mistyped? "
            + "The time between is not taken as one without sales.";
    }

    private string? CodesThatDifferInSpaces()
    {
        bool HasTwin(SkuId id)
        {
            string plain = Whitespace.Plain(id.Sku);
            return plain != id.Sku && items(id with { Sku = plain }) is not null;
        }

        return About(
            ItemsOf(input.Sales.Keys.Where(HasTwin)),
            "sales",
            "another code differs only in the kind of space. They are separate SKUs."
        );
    }

    private string? NegativeStock()
    {
        IEnumerable<SkuId> negative = input.Counts.Where(count => count.Value < 0).Select(count => count.Key);
        return About(
            ItemsOf(negative).Where(item => !item.TakesBackorders()),
            "stock",
            "negative stock counts as zero."
        );
    }

    private string? IgnoredOrderCost() =>
        About(
            ListedItems().Where(ItemChecks.IgnoresOrderCost),
            "items",
            "the policy pays the order cost but orders no less often. fp3, pil and min-max weigh it."
        );

    private string? IdleOrderDays()
    {
        if (calendar is null || calendar.Kind == PeriodKind.Day)
            return null;
        return About(
            ListedItems().Where(item => item.OrderDays != OrderDays.Any),
            "items",
            "order_days has no effect, since periods are longer than a day."
        );
    }
}

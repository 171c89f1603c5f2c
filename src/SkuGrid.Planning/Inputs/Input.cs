namespace SkuGrid.Planning;

/// <summary>An order on its way, or goods received, with the date.</summary>
internal readonly record struct Delivery(DateOnly Due, double Quantity);

/// <summary>The retailer's own forecast for the period that holds a date.</summary>
internal readonly record struct DatedForecast(DateOnly Date, double Mean, double? Sd);

/// <summary>A planner's quantity for the order of the period that holds a date. Null gives the policy's back.</summary>
internal readonly record struct DatedOverride(DateOnly Date, double? Quantity, Place Place);

/// <summary>Everything handed over at once, each value checked by itself but not yet against the store.</summary>
internal sealed class Input
{
    public const string DefaultsHint = " Or give --lead-time, --holding-cost and --lost-sale-cost for all SKUs in the sales.";

    public List<ItemChange> Items { get; } = [];

    /// <summary>Settings for new SKUs that do not give their own. If they are complete, SKUs that only the sales name are created too.</summary>
    public ItemDefaults Defaults { get; set; } = new();

    /// <summary>Sales and in-stock flags: for each SKU at most one entry a date, in order.</summary>
    public Dictionary<SkuId, List<SalesEntry>> Sales { get; } = [];

    /// <summary>The dates that the sales table names. It speaks for every period from the first to the last.</summary>
    public SortedSet<DateOnly> SalesDates { get; } = [];

    public Dictionary<SkuId, double> Counts { get; } = [];

    /// <summary>Null where no list was given; an empty list says that nothing is in transit.</summary>
    public Dictionary<SkuId, List<Delivery>>? OpenOrders { get; set; }

    /// <summary>Whether <see cref="OpenOrders"/> speaks only for the SKUs that it names.</summary>
    public bool OpenOrdersArePartial { get; set; }

    public Dictionary<SkuId, List<Delivery>> Receipts { get; } = [];

    public Dictionary<SkuId, List<DatedForecast>> Forecasts { get; } = [];

    public Dictionary<SkuId, List<DatedOverride>> Overrides { get; } = [];

    /// <summary>Null where no list was given; a list replaces the one before.</summary>
    public List<SupplierClosure>? SupplierClosures { get; set; }

    public List<string> Warnings { get; } = [];

    /// <summary>Every SKU that any table names.</summary>
    public HashSet<SkuId> Named() => [.. Items.Select(change => change.Id), .. Sales.Keys, .. Counts.Keys, .. (OpenOrders ?? []).Keys, .. Receipts.Keys, .. Forecasts.Keys, .. Overrides.Keys];

    /// <summary>The first period that the sales show whole. Days that begin in mid-period would pass for a poor week or month.</summary>
    public int FirstWholePeriod(PeriodCalendar calendar)
    {
        DateOnly start = FirstRegularDate();
        int first = calendar.PeriodOf(start);
        bool partial = PeriodCalendar.FromSpacing([.. SalesDates]) is { } rows && rows.Kind < calendar.Kind && start.DayNumber - calendar.Start(first).DayNumber >= Math.Max(2, rows.Days());
        return partial && calendar.PeriodOf(SalesDates.Max) > first ? first + 1 : first;
    }

    /// <summary>The items that this input creates or changes, sorted; throws if any is incomplete or makes no sense.</summary>
    public List<Item> ItemsAfter(Func<SkuId, Item?> stored)
    {
        IEnumerable<SkuId> unlisted = Defaults.Given == RequiredSettings.All ? Sales.Keys.Except(Items.Select(change => change.Id)).Where(id => stored(id) is null && !TotalLabels.Is(id.Sku)) : [];
        Item? start = Defaults.ToItem();
        return ItemChange.ApplyAll(
            Items.Concat(unlisted.Select(id => new ItemChange(id, new("sales"), RequiredSettings.None, item => item))).Select(change => change with { Given = change.Given | Defaults.Given, Defaults = start }),
            stored);
    }

    /// <summary>Warns of what is allowed, but will not do what the sender may expect.</summary>
    public void Review(Func<SkuId, Item?> items, PeriodCalendar? calendar, IEnumerable<string> storedSuppliers)
    {
        void Warn(IEnumerable<SkuId> ids, Func<Item, bool> applies, string table, string what)
        {
            if (ids.Where(id => items(id) is { } item && applies(item)).Order().ToArray() is [var first, ..] all)
                Warnings.Add($"{table}: for {all.Length} SKU(s), such as '{first}', {what}");
        }

        static string Spaced(string code) => code.Any(char.IsWhiteSpace) ? string.Concat(code.Select(character => char.IsWhiteSpace(character) ? ' ' : character)) : code;
        IEnumerable<string> suppliers = storedSuppliers.Concat(Items.Select(change => items(change.Id)?.Supplier ?? "")).Append("");
        if (SupplierClosures?.Select(closure => closure.Supplier).Except(suppliers).ToArray() is [var name, ..] unknown)
            Warnings.Add($"closures: no item has {unknown.Length} of the suppliers, such as '{name}'. Names must match items.csv exactly.");
        if (SalesDates.Count > 3 && PeriodCalendar.FromSpacing([.. SalesDates]) is { } rows && rows.Kind > calendar?.Kind)
            Warnings.Add($"sales: the dates are a {rows.Noun()} apart, but this store plans by the {calendar.Noun()}. The periods between them count as having sold nothing.");
        if (SalesDates.Count > 0 && FirstRegularDate() is var start && start > SalesDates.Min)
            Warnings.Add($"sales: {PeriodCalendar.Iso(SalesDates.Min)} lies far before the rest, which begin on {PeriodCalendar.Iso(start)}. Is it mistyped? The time between is not taken as one without sales.");
        Warn(Sales.Keys.Where(id => Spaced(id.Sku) is var plain && plain != id.Sku && items(id with { Sku = plain }) is not null), _ => true, "sales", "another code differs only in the kind of space. They are separate SKUs.");
        Warn(Counts.Where(count => count.Value < 0).Select(count => count.Key), item => !item.TakesBackorders(), "stock", "negative stock counts as zero.");
        Warn(Items.Select(change => change.Id), Policies.IgnoresOrderCost, "items", "the policy pays the order cost but orders no less often. fp3, pil and min-max weigh it.");
        Warn(Items.Select(change => change.Id), item => item.OrderDays != OrderDays.Any && calendar is { Kind: not PeriodKind.Day }, "items", "order_days has no effect, since periods are longer than a day.");
    }

    /// <summary>Drops the rows of SKUs that have no item, with a warning that counts them.</summary>
    public void DropUnknown(Func<SkuId, bool> known)
    {
        Drop(Sales, "sales");
        Drop(Counts, "stock");
        Drop(OpenOrders ?? [], "open orders");
        Drop(Receipts, "receipts");
        Drop(Forecasts, "forecasts");
        Drop(Overrides, "overrides");

        void Drop<T>(Dictionary<SkuId, T> table, string name)
        {
            SkuId[] unknown = [.. table.Keys.Where(id => !known(id)).Order()];
            if (unknown.Length > 0 && unknown.Length == table.Count)
                throw new InputException(name, $"no SKU in it is a known item, such as '{unknown[0]}'. Codes and locations must match items.csv exactly.");
            foreach (SkuId id in unknown)
                table.Remove(id);
            if (unknown.Length > 0)
                Warnings.Add($"{name}: left out {unknown.Length} unknown SKU(s), such as {string.Join(", ", unknown.Take(3).Select(id => $"'{id}'"))}. Add them to items.csv and send their rows again.");
        }
    }

    // A mistyped year, or a till's trial, must not put a year of zeros before the history.
    private DateOnly FirstRegularDate()
    {
        const int Stray = 3, HalfYear = 183, Enough = 10;
        DateOnly[] dates = [.. SalesDates];
        int[] gaps = [.. dates.Zip(dates.Skip(1), (date, next) => next.DayNumber - date.DayNumber)];
        return dates[Enumerable.Range(1, Stray).LastOrDefault(i => gaps.Length - i >= Enough && gaps[i - 1] > Math.Max(HalfYear, 10 * gaps[i..].Max()))];
    }
}

using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>
/// One SKU's step into a period, in two halves: <see cref="Begin"/> takes in the news and says which tuning it needs,
/// and <see cref="Finish"/> turns that tuning into the order. Neither changes the state that it was given.
/// </summary>
internal sealed class Tick
{
    [ThreadStatic]
    private static Projection? sharedProjection;

    private readonly TickInput input;
    private readonly Shelf shelf;
    private readonly Pipeline pipeline;
    private readonly DemandFit fit;
    private readonly Demand[] demand;

    private Tick(TickInput input, Shelf shelf, Pipeline pipeline, DemandFit fit)
    {
        (this.input, this.shelf, this.pipeline, this.fit) = (input, shelf, pipeline, fit);
        demand = fit.Forecast(input, input.Item.Horizon());
        Key = input.Item.Active ? TuningKey.For(input.Item, demand) : null;
    }

    /// <summary>The shape of the problem; null where there is nothing to order for.</summary>
    public TuningKey? Key { get; }

    public static Tick Begin(SkuState? before, TickInput input)
    {
        if (before?.Period > input.Period)
            throw new InvalidOperationException($"The SKU has already planned {input.Calendar.Name(before.Period)}.");
        if (!input.Refit && before?.Period != input.HistoryStart())
            throw new InvalidOperationException("The sales given do not begin where the SKU's fit ends.");

        (Pipeline pipeline, List<OpenOrder> arrivals) = (before?.Pipeline ?? Pipeline.Empty).Advance(before?.Period, input);
        Shelf shelf = (before?.Shelf ?? Shelf.Empty).Advance(input, pipeline.Since, arrivals, before?.Fit.UsualDemand(input.Prior, input.Calendar, input.Period) ?? 0);

        return new(input, shelf, pipeline, Learn(input.Refit ? null : before?.Fit, input, shelf));
    }

    /// <param name="tuning">The tuning for <see cref="Key"/>, or null where that is null.</param>
    public SkuState Finish(Tuning? tuning)
    {
        Item item = input.Item;
        double[] supply = pipeline.Schedule(input.Period, demand.Length);
        double inTransit = supply.Sum();
        supply[0] += shelf.OnHand();
        if (demand.All(period => period.IsWhole))
            supply = [.. supply.Select(quantity => Math.Floor(quantity + 1e-9))];

        Projection projection = sharedProjection ??= new();
        projection.Project(supply, demand);
        double target = 0, quantity = 0;
        if (Key is { } key && tuning is not null)
        {
            target = key.Family.Parameter(key.SafetyFor(item, tuning.Safety, fit.HoldingFactor(input.Prior)), projection.Outlook, projection.IsWhole);
            quantity = Rounded(key.Family.WithParameter(target).Order(projection));
        }

        var order = new Order
        {
            Date = input.Calendar.Start(input.Period),
            Sku = item.Id.Sku,
            Location = item.Id.Location,
            Quantity = quantity,
            Due = input.Calendar.Start(input.Period + item.LeadTime),
            Policy = item.Policy,
            OnHand = shelf.OnHand(),
            InTransit = Rounded(inTransit),
            Forecast = Rounded(projection.Outlook.ArrivalMean),
            ForecastSd = Rounded(Math.Sqrt(demand[^1].Variance)),
            LeadTimeDemand = Rounded(Math.Max(0, projection.Outlook.TotalMean - projection.Outlook.ArrivalMean)),
            ProjectedStock = Rounded(projection.ExpectedStock),
            Target = Math.Round(target, 5),
            StockoutChance = Math.Round(1 - projection.NonStockout(quantity), 5),
        };
        return new SkuState
        {
            Calendar = input.Calendar,
            Period = input.Period,
            Attempt = input.Attempt,
            Item = item,
            Shelf = shelf,
            Pipeline = pipeline.Place(new(input.Period + item.LeadTime, quantity)),
            Fit = fit,
            Tuning = tuning,
            Order = order,
        };
    }

    // To the gram where a unit is a kilo, and finer where that would leave nothing.
    private double Rounded(double quantity) => Math.Round(quantity, input.Item.Divisible && quantity < 0.1 ? 6 : 3);

    private static DemandFit Learn(DemandFit? before, TickInput input, Shelf shelf)
    {
        int from = before is null ? Math.Max(input.HistoryStart(), input.Prior.Window.From) : input.HistoryStart();
        Observation[] history = input.History[(from - input.HistoryStart())..];
        for (int i = 0; i < history.Length; i++)
        {
            if (history[i].InStock is null && shelf.SoldOut.Contains(from + i))
                history[i] = history[i] with { InStock = false, Presumed = !(from + i + 1 >= shelf.FirstCount) };
        }

        DemandFit fit = before?.Copy() ?? DemandFit.Restart(input.Calendar, input.Prior, history.AsSpan(0, Math.Max(0, input.Prior.Window.Cut - from)));
        for (int i = 0; i < history.Length; i++)
            fit.Observe(input.Calendar, input.Prior, from + i, history[i], input.Item.Divisible);
        return fit;
    }
}

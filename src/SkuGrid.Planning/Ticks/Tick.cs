using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>
/// One SKU's step into a period, in two halves: <see cref="Begin"/> takes in the news and says which tuning it needs,
/// and <see cref="Finish"/> turns that tuning into the order. Neither changes the state that it was given.
/// </summary>
internal sealed class Tick
{
    private readonly SkuState? before;
    private readonly TickInput input;
    private readonly Shelf shelf;
    private readonly Pipeline pipeline;
    private readonly DemandFit fit;
    private readonly ContinuousReview continuous;
    private readonly OrderCalendar when;
    private readonly Demand[] demand;
    private readonly IOrdering ordering;

    private Tick(SkuState? before, TickInput input)
    {
        (this.before, this.input, Item item) = (before, input, input.Item);
        (pipeline, List<OpenOrder> arrivals) = (before?.Pipeline ?? Pipeline.Empty).Advance(before?.Period, input, before?.Shelf ?? Shelf.Empty);
        shelf = (before?.Shelf ?? Shelf.Empty).Advance(input, pipeline.Since, arrivals, before?.Fit.UsualDemand(input.Prior, input.Calendar, input.Period) ?? 0);
        (fit, continuous) = Learn();
        when = OrderCalendar.For(item, input.Calendar, input.SupplierClosures, input.Period, ReviewBefore);
        demand = fit.Forecast(input, when.Horizon + (item.TakesBackorders() ? Forecasts.LookAhead(input.Calendar) : 0));
        ordering = item.TakesBackorders() ? new BacklogOrdering(item, input.Calendar, Reviews, demand) : new LostSalesOrdering(input, when, fit, demand, continuous);
    }

    /// <summary>The shape of the problem; null where nothing needs tuning.</summary>
    public TuningKey? Key => ordering.Key;

    private int? ReviewBefore => before?.LastReview == input.Period ? before.ReviewBefore : before?.LastReview;

    private bool Reviews => input.Item.Active && when.Pause == Pause.None;

    public static Tick Begin(SkuState? before, TickInput input) =>
        before?.Period > input.Period ? throw new InvalidOperationException($"The SKU has already planned {input.Calendar.Name(before.Period)}.")
        : !input.Refit && before?.Period != input.HistoryStart() ? throw new InvalidOperationException("The sales given do not begin where the SKU's fit ends.")
        : new(before, input);

    /// <param name="tuning">The tuning for <see cref="Key"/>, or null where that is null.</param>
    public SkuState Finish(Tuning? tuning)
    {
        double[] arrivals = pipeline.Schedule(input.Period, when.Horizon);
        double onHand = input.Item.TakesBackorders() ? shelf.OnHand() : Math.Max(0, shelf.OnHand());
        Order order = Record(Decide(onHand, arrivals, tuning), onHand, arrivals.Sum());
        order = Alerts.Raise(order, input.Item, fit, input.Prior, when.Horizon).With(input.Item.Active ? input.Override : null);

        // A replan keeps what was reordered at sales since the period began.
        Pipeline placed = pipeline.Place(new(input.Period + when.LeadTime, order.Quantity));
        foreach (Amendment sale in input.Amendments.Where(amendment => amendment.AtSale && amendment.Period == input.Period))
            placed = placed.Place(new(sale.Due, sale.Change));
        return new SkuState
        {
            Calendar = input.Calendar,
            Period = input.Period,
            Attempt = input.Attempt,
            Item = input.Item,
            Shelf = shelf,
            Pipeline = placed,
            Fit = fit,

            // A table is too large for a SKU's state, and each node keeps a copy anyway.
            Tuning = tuning is null ? before?.Tuning : tuning.Table is null ? tuning : null,
            Order = order,
            LastReview = Reviews ? input.Period : ReviewBefore,
            ReviewBefore = input.Item.ReviewPeriod > 1 ? ReviewBefore : null,
            Continuous = continuous == ContinuousReview.None ? null : continuous,
        };
    }

    // Goods due while the order must last count only from their own date, so that they cannot hide a shortage before it.
    // The order is the largest that any stretch from its arrival up to such a date, or to the end, calls for.
    private Decision Decide(double onHand, double[] arrivals, Tuning? tuning)
    {
        double[] supply = arrivals[..(when.LeadTime + 1)];
        supply[0] += onHand;
        Decision? largest = null;
        for (int end = when.LeadTime + 1; end < when.Horizon; supply[^1] += arrivals[end++])
        {
            if (arrivals[end] > 0 && ordering.Decide(supply, end - when.LeadTime, RulesBefore(end), tuning) is var early && !(early.Order.Quantity <= largest?.Order.Quantity))
                largest = early;
        }

        Decision whole = ordering.Decide(supply, when.Cover, RulesBefore(when.Horizon), tuning);
        return largest?.Order.Quantity > whole.Order.Quantity ? largest : whole;
    }

    // Goods due from so many periods ahead will need room too. Where one delivery alone overfills the shelf, holding back cannot help.
    private OrderRules RulesBefore(int end)
    {
        OrderRules rules = input.Item.Rules();
        int last = rules.MaxStock > 0 ? pipeline.Open.Select(order => order.Due - input.Period).DefaultIfEmpty().Max() : 0;
        if (last < end)
            return rules;
        double[] due = pipeline.Schedule(input.Period, Math.Min(last, end + Projection.MaxLeadTime) + 1);
        (Demand[] ahead, double most, double coming) = (fit.Forecast(input, due.Length), rules.MaxStock, 0);
        for (int t = end; t < due.Length; coming += due[t++])
        {
            if (due[t] > 0 && due[t] <= rules.MaxStock)
                most = Math.Min(most, Math.Max(0, rules.MaxStock - coming - due[t]) + Outlook.Of(ahead.AsSpan(when.LeadTime..t)).LowTotal);
        }

        return rules with { MaxStock = Math.Max(most, double.Epsilon) };
    }

    private Order Record(Decision decision, double onHand, double inTransit)
    {
        (Item item, Outlook covered) = (input.Item, Outlook.Of(demand.AsSpan(when.LeadTime, when.Cover)));
        double? Positive(double quantity) => quantity > 0 ? Rounded(quantity) : null;
        return new()
        {
            Date = input.Calendar.Start(input.Period),
            Sku = item.Id.Sku,
            Location = item.Id.Location,
            Quantity = Rounded(decision.Order.Quantity),
            Due = input.Calendar.Start(input.Period + when.LeadTime),
            Policy = ordering.Policy,
            OnHand = onHand,
            InTransit = Rounded(inTransit),
            Forecast = Rounded(covered.TotalMean),
            ForecastSd = Rounded(covered.TotalSd),
            LeadTimeDemand = Rounded(demand.Take(when.LeadTime).Sum(period => period.Mean)),
            ProjectedStock = Rounded(decision.ProjectedStock),
            Target = Math.Round(decision.Target, 5),
            StockoutChance = Math.Round(decision.StockoutChance, 5),
            Supplier = item.Supplier.Length > 0 ? item.Supplier : null,
            Cover = when.Cover > 1 ? when.Cover : null,
            Need = decision.Order.Rounding == Rounding.None ? null : Rounded(decision.Order.Need),
            Rounding = decision.Order.Rounding == Rounding.None ? null : decision.Order.Rounding,
            Pause = when.Pause == Pause.None ? null : when.Pause,
            InsteadOf = ordering.Policy == item.PolicyName() ? null : item.PolicyName(),
            Overdue = Positive(pipeline.Overdue(input.Period)),
            GivenUp = Positive(pipeline.GivenUp),
            Sold = input.History is [.., var last] ? last.Sold : 0,
            Lost = Rounded(fit.Unserved),
        };
    }

    // To the gram where a unit is a kilo, and finer where that would leave nothing. Adding 0 turns −0 into 0.
    private double Rounded(double quantity) => Math.Round(quantity, input.Item.Divisible && Math.Abs(quantity) < 0.1 ? 6 : 3) + 0.0;

    private (DemandFit, ContinuousReview) Learn()
    {
        DemandFit? known = input.Refit ? null : before?.Fit;
        int from = known is null ? Math.Max(input.HistoryStart(), input.Prior.Window.From) : input.HistoryStart();
        Observation[] history = input.History[(from - input.HistoryStart())..];
        for (int i = 0; i < history.Length; i++)
        {
            // Where demand waits, an empty shelf hides none of it.
            if (input.Item.TakesBackorders())
                history[i] = history[i] with { InStock = null };
            else if (history[i].InStock is null && shelf.SoldOut.Contains(from + i))
                history[i] = history[i] with { InStock = false, Presumed = !(from + i + 1 >= shelf.FirstCount) };
        }

        DemandFit learned = known?.Copy() ?? DemandFit.Restart(input.Calendar, input.Prior, history.AsSpan(0, Math.Max(0, input.Prior.Window.Cut - from)));
        for (int i = 0; i < history.Length; i++)
            learned.Observe(input.Calendar, input.Prior, from + i, history[i], input.Item.Divisible);
        return (learned, input.Item.Policy == Policies.ContinuousReview ? (before?.Continuous ?? ContinuousReview.None).After(input, history) : ContinuousReview.None);
    }
}

using SkuGrid.Inventory.Delays;
using SkuGrid.Planning.Booking;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Forecasting;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Learning;
using SkuGrid.Planning.Proposing;
using SkuGrid.Planning.Settling;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;
using SkuGrid.Planning.Tunings;

namespace SkuGrid.Planning.Ticks;

/// <summary>
/// Hands each step of a tick the part of the state and the input that it needs, and collects the results.
/// </summary>
internal sealed class TickWiring(SkuState? before, TickInput input, SkuPeriod now, OrderTiming timing)
{
    private readonly LeadTimes? leadTimes = input.LeadTimes is { } chances ? new(chances) : null;

    public OrderTiming Timing => timing;

    private double WeeksAhead => timing.Horizon * input.Calendar.Days() / PeriodCalendar.DaysInWeek;

    /// <summary>Throws unless the input follows on from the state.</summary>
    public static TickWiring Checked(SkuState? before, TickInput input)
    {
        if (before is not null && before.Period > input.Period)
            throw new InvalidOperationException($"The SKU has already planned {input.Calendar.Name(before.Period)}.");
        if (!input.Refit && before?.Period != input.Sales().First)
            throw new InvalidOperationException("The sales given do not begin where the SKU's fit ends.");

        var orders = new OrderCalendar(input.Item, input.Calendar, input.SupplierClosures);
        OrderTiming timing = orders.TimingIn(input.Period, before?.LastReviewBefore(input.Period));
        return new(before, input, new(input.Item, input.Calendar, input.Period), timing);
    }

    public BookInput ToBook()
    {
        Books? books = before is null ? null : new(before.Period, before.Shelf, before.Pipeline);
        double usualSales = before?.Fit.UsualDemand(input.Prior, input.Calendar, input.Period) ?? 0;
        var deliveries = new DeliveryNews(input.Receipts, input.OpenOrders, input.Amendments, input.SupplierClosures)
        {
            Incoming = input.Counts.Where(count => count.Period == input.Period).Max(count => (double?)count.Incoming),
            LongestDelay = leadTimes?.Longest - input.Item.LeadTime ?? 0,
        };
        var shelf = new ShelfNews(input.Counts, input.Sales(), usualSales)
        {
            IsReplay = input.IsReplay,
            Lots = input.Lots,
            Discarded = input.Discarded,
            Received = input.Receipts.Select(receipt => new Arrival(receipt.Period, receipt.Quantity)),
        };
        return new(now, books, deliveries, shelf);
    }

    public LearnInput ToLearn(Books books) =>
        new()
        {
            Now = now,
            Before = before is null ? null : new(before.Fit, before.Customers),
            Refit = input.Refit,
            Prior = input.Prior,
            Sales = input.Sales(),
            SalesOfLike = new(input.Sales().First, input.HistoryOfLike),
            Announced = input.Announced,
            Shelf = books.Shelf,
            Amendments = input.Amendments,
        };

    public ForecastInput ToForecast(Knowledge knowledge) => input.ToForecast(knowledge.Fit);

    public ProposeInput ToPropose(Books books, Knowledge knowledge, DemandForecast forecast) =>
        new(now, timing, books, forecast, knowledge.Fit.HoldingFactor(input.Prior, WeeksAhead), knowledge.Customers)
        {
            Closures = input.SupplierClosures,
            ShortageFactor = input.Prior.ShortageFactor,
            LeadTimes = leadTimes,
            WantsOnlyQuantity = input.WantsOnlyQuantity,
        };

    /// <summary>Null where the SKU's quantity stands by itself, as a planner's does.</summary>
    public LineOffer? OfferOf(ProposeInput outlook, Proposal proposal)
    {
        if (!input.IsSettledJointly || input.Override is not null)
            return null;
        return LineOffer.Of(outlook, proposal.Decision);
    }

    public ExplainInput ToExplain(Books books, Knowledge knowledge, DemandForecast forecast, Proposal proposal) =>
        new()
        {
            Now = now,
            Timing = timing,
            Books = books,
            Forecast = forecast,
            Proposal = proposal,
            RecentSales = RecentSales.Of(input.Sales(), knowledge.Fit, input.Prior),
            TrackRecord = TrackRecord.Of(now, input.History, before?.Order, input.Refit),
            Doubts = RestsOnNoCount(books) ? [OrderWarnings.NoCount, .. input.Doubts] : input.Doubts,
            Override = input.Override,
            Account = input.Account,
            IsSettledJointly = input.IsSettledJointly,
            LeadTimes = leadTimes,
            WantsOnlyQuantity = input.WantsOnlyQuantity,
        };

    public SkuState ToState(Books books, Knowledge knowledge, Proposal proposal, Order order, LineOffer? offer)
    {
        Period? earlierReview = before?.LastReviewBefore(input.Period);
        return new()
        {
            Calendar = input.Calendar,
            Period = input.Period,
            Attempt = input.Attempt,
            Item = input.Item,
            Shelf = books.Shelf,
            Pipeline = WithThisPeriodsOrders(books.Pipeline, order),
            Fit = knowledge.Fit,
            Customers = knowledge.Customers,
            Tuning = TuningToKeep(proposal.Tuning),
            Order = order,
            Offer = offer,
            LastReview = timing.LetsOrder(input.Item) ? input.Period : earlierReview,
            ReviewBefore = input.Item.ReviewPeriod > 1 ? earlierReview : null,
        };
    }

    private static bool RestsOnNoCount(Books books) => books is { Pipeline.PreviousTick: null, Shelf.FirstCount: null };

    private Pipeline WithThisPeriodsOrders(Pipeline pipeline, Order order)
    {
        pipeline = pipeline.Place(new(input.Period + timing.LeadTime, order.Quantity) { Placed = input.Period });

        // A replan keeps what was reordered at sales since the period began.
        foreach (Amendment amendment in input.Amendments)
        {
            if (amendment.AtSale && amendment.Period == input.Period)
                pipeline = pipeline.Place(new(amendment.Due, amendment.Change));
        }

        return pipeline;
    }

    private Tuning? TuningToKeep(Tuning? used)
    {
        if (used is null)
            return before?.Tuning;

        // A table is too large for a SKU's state, and each node keeps a copy anyway.
        return used.Table is null ? used : null;
    }
}

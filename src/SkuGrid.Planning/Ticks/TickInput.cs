using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Forecasting;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Learning;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Settling;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Ticks;

/// <summary>All that one SKU's tick needs besides its own state. It crosses between silos as JSON.</summary>
internal sealed record TickInput
{
    public required PeriodCalendar Calendar { get; init; }

    public required Period Period { get; init; }

    /// <summary>1 for the first plan of the period, and one more for each replan.</summary>
    public int Attempt { get; init; } = 1;

    public required Item Item { get; init; }

    public required Prior Prior { get; init; }

    /// <summary>
    /// The periods just before <see cref="Period"/>: those since the last tick, or the whole history for a refit.
    /// </summary>
    public Observation[] History { get; init; } = [];

    /// <summary>
    /// Whether the fit starts again from <see cref="History"/>, as it must after a correction or when the pool has
    /// changed.
    /// </summary>
    public bool Refit { get; init; }

    public StockCount[] Counts { get; init; } = [];

    /// <summary>The parts of the counts that have an expiry date.</summary>
    public CountedLot[] Lots { get; init; } = [];

    /// <summary>What was thrown away in the periods of <see cref="History"/>, as far back as the stock book reaches.</summary>
    public DatedUnits[] Discarded { get; init; } = [];

    public Receipt[] Receipts { get; init; } = [];

    /// <summary>The whole truth on what is in transit; null where the SKU's own orders stand.</summary>
    public OpenOrder[]? OpenOrders { get; init; }

    /// <summary>The retailer's forecasts, in order.</summary>
    public RetailerForecast[] Forecasts { get; init; } = [];

    /// <summary>Its promotions and events, from the first period of <see cref="History"/> on.</summary>
    public Announcements Announced { get; init; } = Announcements.None;

    /// <summary>
    /// The coming periods in which the location will be shut, as far as <see cref="OrderCalendar.Reach"/>.
    /// </summary>
    public Period[] Shut { get; init; } = [];

    /// <summary>Those of the item's supplier.</summary>
    public SupplierClosure[] SupplierClosures { get; init; } = [];

    /// <summary>The number of its supplier and location, which names their purchase orders.</summary>
    public int? Account { get; init; }

    /// <summary>Whether its order is settled together with others, for its supplier's terms or a budget.</summary>
    public bool IsSettledJointly { get; init; }

    /// <summary>The chances that an order takes 0, 1, 2, … periods; null where it takes the item's lead time.</summary>
    public double[]? LeadTimes { get; init; }

    /// <summary>Changes to orders already placed, oldest first. Some may be known to the SKU already.</summary>
    public Amendment[] Amendments { get; init; } = [];

    /// <summary>The planner's own quantity for this period.</summary>
    public Override? Override { get; init; }

    /// <summary>For a refit: the same periods as <see cref="History"/>, of the SKU that this one is like.</summary>
    public Observation[] HistoryOfLike { get; init; } = [];

    /// <summary>What is in doubt about the SKU's data, a sentence each.</summary>
    public string[] Doubts { get; init; } = [];

    /// <summary>Whether this is a backtest, whose books are exact and whose in-stock flags are of another shelf.</summary>
    public bool IsReplay { get; init; }

    /// <summary>Whether nobody will read the order's reasons, as in most replays. The quantity is the same.</summary>
    public bool WantsOnlyQuantity { get; init; }

    /// <summary>How many periods ahead a SKU's tick may look at demand, short of the end of its life.</summary>
    public static int Reach(OrderCalendar orders, PeriodCalendar calendar, bool isSettledJointly, double[]? leadTimes)
    {
        int ofOffer = isSettledJointly ? LineOffer.PeriodsForecast(calendar) : 0;
        return orders.Reach() + ofOffer + (leadTimes?.Length ?? 0);
    }

    public SalesSeries Sales() => new(Period - History.Length, History);

    /// <param name="fit">The SKU's, once it has learned from <see cref="History"/>.</param>
    public ForecastInput ToForecast(DemandFit fit) =>
        new(new(Item, Calendar, Period), fit, Prior, new KnownFuture(Forecasts, Shut) { Announced = Announced });
}

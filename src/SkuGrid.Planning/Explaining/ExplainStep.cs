using SkuGrid.Inventory.Delays;
using SkuGrid.Inventory.Fresh;
using SkuGrid.Inventory.Ordering;
using SkuGrid.Inventory.Projections;
using SkuGrid.Planning.Booking;
using SkuGrid.Planning.Forecasting;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Proposing;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Explaining;

internal sealed record ExplainInput
{
    public required SkuPeriod Now { get; init; }

    public required OrderTiming Timing { get; init; }

    public required Books Books { get; init; }

    public required DemandForecast Forecast { get; init; }

    public required Proposal Proposal { get; init; }

    public required RecentSales RecentSales { get; init; }

    public TrackRecord TrackRecord { get; init; }

    /// <summary>What is in doubt about the SKU's data, a sentence each.</summary>
    public required string[] Doubts { get; init; }

    /// <summary>The planner's own quantity for this period.</summary>
    public required Override? Override { get; init; }

    /// <summary>The number of the SKU's supplier and location.</summary>
    public int? Account { get; init; }

    public bool IsSettledJointly { get; init; }

    /// <summary>Null where the lead time is certain.</summary>
    public LeadTimes? LeadTimes { get; init; }

    /// <summary>Whether nobody will read the reasons, so that those which take work may be left out.</summary>
    public bool WantsOnlyQuantity { get; init; }
}

/// <summary>The last step of a tick: why this order, and what needs attention?</summary>
internal static class ExplainStep
{
    private const int TargetDecimals = 5;
    private const double MostDeliveries = 0.9;

    // What is bought to fill a truck or reach a minimum is no overstock, unless it lasts longer than this.
    private const double DaysOfLongCycle = 90;

    // To the gram where a unit is a kilo, and finer where that would leave next to nothing.
    private const int QuantityDecimals = 3;
    private const int FineDecimals = 6;
    private const double FineBelow = 0.1;

    public static Order Run(ExplainInput input)
    {
        Item item = input.Now.Item;
        Order recorded = WithWaste(Record(input), input);
        Order doubted = UnusualOrder.Mark(recorded, input.RecentSales, input.Timing);
        double cycle = input.IsSettledJointly ? DaysOfLongCycle / input.Now.Calendar.Days() : 0;
        Order flagged = Alerts.Raise(doubted, item, input.RecentSales, input.Timing.Horizon, cycle);
        return item.Active ? flagged.With(input.Override) : flagged;
    }

    private static Order Record(ExplainInput input)
    {
        (Item item, PeriodCalendar calendar, Period period) = input.Now;
        (Pause pause, int leadTime, int cover) = input.Timing;
        Proposal proposal = input.Proposal;
        AllowedOrder allowed = proposal.Decision.Order;
        var covered = Outlook.Of(input.Forecast.Periods.AsSpan(leadTime, cover));
        double leadTimeDemand = ComingDemand.TotalMean(input.Forecast.Periods.AsSpan(0, leadTime));
        bool wasRounded = allowed.Rounding != Rounding.None;
        NamedPolicy ownPolicy = item.PolicyOrDefault();

        // Where the life is too long to matter, FP3 is the policy for fresh goods too.
        bool isOwnPolicy = proposal.Policy == ownPolicy || ownPolicy == NamedPolicy.Fresh;

        return new()
        {
            Date = calendar.Start(period),
            Sku = item.Id.Sku,
            Location = item.Id.Location,
            Quantity = Rounded(allowed.Quantity, item),
            Due = calendar.Start(period + leadTime),
            Policy = proposal.Policy.Name,
            OnHand = input.Books.Shelf.OnHand(item),
            InTransit = Rounded(proposal.InTransit, item),
            Forecast = Rounded(covered.TotalMean, item),
            ForecastSd = Rounded(covered.TotalSd, item),
            LeadTimeDemand = Rounded(leadTimeDemand, item),
            ProjectedStock = Rounded(proposal.Decision.ProjectedStock, item),
            Target = Math.Round(proposal.Decision.Target, TargetDecimals),
            StockoutChance = Math.Round(proposal.Decision.StockoutChance, TargetDecimals),
            Supplier = item.Supplier.Length > 0 ? item.Supplier : null,
            Cover = cover > 1 ? cover : null,
            Need = wasRounded ? Rounded(allowed.Need, item) : null,
            Rounding = wasRounded ? allowed.Rounding : null,
            Pause = pause == Pause.None ? null : pause,
            InsteadOf = isOwnPolicy ? null : ownPolicy.Name,
            Overdue = IfAny(input.Books.Pipeline.Overdue(period), item),
            GivenUp = IfAny(input.Books.Pipeline.GivenUp, item),
            Sold = input.RecentSales.Sold,
            Lost = Rounded(input.RecentSales.Lost, item),
            DemandRate = Rounded(input.RecentSales.DemandRate, item),
            ForecastNow = Rounded(input.Forecast.Periods[0].Mean, item),
            ForecastOfSold = input.TrackRecord.ForecastOfSold,
            Idle = input.TrackRecord.Idle > 0 ? input.TrackRecord.Idle : null,
            Name = item.Name.Length > 0 ? item.Name : null,
            UnitCost = item.UnitCost,
            Account = input.Account,
            SupplierCode = item.SupplierCode.Length > 0 ? item.SupplierCode : null,
            PackSize = item.PackSize,
            Size = item.Size,
            MeanLeadTime = input.LeadTimes is { } leadTimes ? Math.Round(leadTimes.Mean, 1) : null,
            LongLeadTime = input.LeadTimes?.Quantile(MostDeliveries),
            Doubts = IfAny(input.Doubts),
            Lifts = input.WantsOnlyQuantity ? null : IfAny([.. input.Forecast.Forecaster.Causes(input.Timing)]),
        };
    }

    private static Order WithWaste(Order order, ExplainInput input)
    {
        (Item item, PeriodCalendar calendar, Period period) = input.Now;
        if (input.Books.Shelf.Wasted > 0)
            order = order with { Wasted = Rounded(input.Books.Shelf.Wasted, item) };
        if (input.Proposal.Waste is not { } waste)
            return order;

        double expiring = Rounded(waste.OfSupply.Sum(lot => lot.Quantity), item);
        double beforeDue = waste.OfSupply.Where(lot => lot.Expires <= input.Timing.LeadTime).Sum(lot => lot.Quantity);
        DateOnly LastDayOf(Lot lot) => calendar.Start(period + lot.Expires).AddDays(-1);
        return order with
        {
            ShelfLife = item.ShortLife(calendar),
            Unchecked = PeriodsUnchecked(input),
            ExpectedWaste = Rounded(waste.OfOrder, item),
            Expiring = IfAny(expiring, item),
            ExpiringBeforeDue = IfAny(Rounded(beforeDue, item), item),
            ExpiringAfter = expiring > 0 ? LastDayOf(waste.OfSupply.MaxBy(lot => lot.Quantity)) : null,
        };
    }

    // Only where goods do expire can the books be wrong about how many have.
    private static int? PeriodsUnchecked(ExplainInput input)
    {
        const int LivesUnchecked = 2;
        const int FewestPeriods = 7;
        int periods = input.Now.Period - (input.Books.Shelf.LastChecked ?? input.Now.Period);
        int tooLong = Math.Max(FewestPeriods, LivesUnchecked * input.Now.Item.ShelfLife ?? 0);
        bool dependsOnAges = input.Proposal.Policy == NamedPolicy.Fresh && input.Now.Item.ShelfLife > 1;
        return dependsOnAges && periods >= tooLong ? periods : null;
    }

    private static string? IfAny(string[] sentences) => sentences.Length > 0 ? string.Join(' ', sentences) : null;

    private static double? IfAny(double quantity, Item item) => quantity > 0 ? Rounded(quantity, item) : null;

    private static double Rounded(double quantity, Item item)
    {
        bool isFine = item.Divisible && Math.Abs(quantity) < FineBelow;

        // Adding 0 turns −0 into 0.
        return Math.Round(quantity, isFine ? FineDecimals : QuantityDecimals) + 0.0;
    }
}

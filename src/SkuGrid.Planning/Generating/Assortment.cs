using MathNet.Numerics.Distributions;
using SkuGrid.Inventory;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;
using static System.FormattableString;

namespace SkuGrid.Planning.Generating;

/// <summary>
/// The settings of a real shop for made-up products: many suppliers, each with its own lead time and order days; packs;
/// cheap holding; and goals of several kinds. Such a fleet needs many times the tunings of a plain one.
/// </summary>
internal static class Assortment
{
    private const int Suppliers = 40;
    private const double YearlyHoldingRate = 0.25;
    private const int HoldingDecimals = 6;
    private const int MoneyDecimals = 2;

    // The logarithm of the unit cost is normal, with a median cost of about 4.50.
    private const double MeanLogCost = 1.5;
    private const double SdOfLogCost = 1;
    private const double LeastCost = 0.1;

    // A lost sale costs from this share of the unit cost up to all of it.
    private const double LeastMargin = 0.2;

    private const OrderDays Weekdays = OrderDays.Mon | OrderDays.Tue | OrderDays.Wed | OrderDays.Thu | OrderDays.Fri;

    // A value that is listed twice is twice as likely.
    private static readonly int[] LeadTimes = [1, 2, 3, 5, 7, 7, 10, 14, 14, 21, 28, 45, 60];
    private static readonly double[] PackSizes = [1, 1, 6, 12, 24];
    private static readonly double[] OrderCosts = [0.5, 1, 2];
    private static readonly double[] FillRates = [0.9, 0.95, 0.98];
    private static readonly OrderDays[] Schedules =
    [
        OrderDays.Any,
        OrderDays.Mon,
        OrderDays.Wed,
        OrderDays.Tue | OrderDays.Fri,
        Weekdays,
    ];

    private enum Goal
    {
        Margin,
        MarginAndOrderCost,
        FillRate,
    }

    /// <summary>The item with its product's settings, which are the same in every shop.</summary>
    public static Item Dress(Item plain, int seed, int product)
    {
        Random ofTerms = RandomStreams.OfTerms(seed, product);
        int supplier = ofTerms.Next(Suppliers);
        Random ofSupplier = RandomStreams.OfSupplier(seed, supplier);
        double unitCost = Math.Max(LeastCost, LogNormal.Sample(ofTerms, MeanLogCost, SdOfLogCost));
        double margin = unitCost * double.Lerp(LeastMargin, 1, ofTerms.NextDouble());
        Item item = plain with
        {
            Supplier = Invariant($"V{supplier + 1:00}"),
            LeadTime = OneOf(LeadTimes, ofSupplier),
            OrderDays = OneOf(Schedules, ofSupplier),
            PackSize = OneOf(PackSizes, ofTerms),
            HoldingCost = Math.Round(unitCost * YearlyHoldingRate / PeriodCalendar.DaysInYear, HoldingDecimals),
            GoalKind = GoalKind.LostSaleCost,
            GoalValue = Math.Round(margin, MoneyDecimals),
        };
        return OneOf(Enum.GetValues<Goal>(), ofTerms) switch
        {
            Goal.MarginAndOrderCost => item with { OrderCost = OneOf(OrderCosts, ofTerms) },
            Goal.FillRate => item with { GoalKind = GoalKind.FillRate, GoalValue = OneOf(FillRates, ofTerms) },
            _ => item,
        };
    }

    private static T OneOf<T>(T[] choices, Random random) => choices[random.Next(choices.Length)];
}

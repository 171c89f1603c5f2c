using System.Text.Json;
using SkuGrid.Inventory;
using SkuGrid.Inventory.ContinuousReview;
using SkuGrid.Inventory.Joint;
using SkuGrid.Inventory.Ordering;
using SkuGrid.Planning.Booking;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Settling;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>The text under which each member of an enum is stored, whatever the member comes to be called.</summary>
internal sealed class NameTable<T>(params (T Member, string Name)[] entries)
    where T : struct, Enum
{
    public string Name(T member)
    {
        foreach ((T known, string name) in entries)
        {
            if (EqualityComparer<T>.Default.Equals(known, member))
                return name;
        }

        throw new InvalidOperationException($"{typeof(T).Name}.{member} has no stored name.");
    }

    public T Member(string name)
    {
        foreach ((T member, string known) in entries)
        {
            if (known == name)
                return member;
        }

        throw new JsonException($"The store holds the {typeof(T).Name} '{name}', which this version does not know.");
    }

    public string? NameOrNull(T? member) => member is { } given ? Name(given) : null;

    public T? MemberOrNull(string? name) => name is null ? null : Member(name);
}

/// <summary>These names are in users' stores. Add to them, and never change one.</summary>
internal static class StoredNames
{
    public static NameTable<PeriodKind> PeriodKinds { get; } =
        new((PeriodKind.Day, "Day"), (PeriodKind.Week, "Week"), (PeriodKind.Month, "Month"));

    public static NameTable<GoalKind> GoalKinds { get; } =
        new(
            (GoalKind.LostSaleCost, "LostSaleCost"),
            (GoalKind.FillRate, "FillRate"),
            (GoalKind.NonStockout, "NonStockout"),
            (GoalKind.BackorderCost, "BackorderCost")
        );

    public static NameTable<OrderDays> Weekdays { get; } =
        new(
            (OrderDays.Mon, "Mon"),
            (OrderDays.Tue, "Tue"),
            (OrderDays.Wed, "Wed"),
            (OrderDays.Thu, "Thu"),
            (OrderDays.Fri, "Fri"),
            (OrderDays.Sat, "Sat"),
            (OrderDays.Sun, "Sun"),
            (OrderDays.Any, "Any")
        );

    public static NameTable<SizeKind> SizeKinds { get; } =
        new(
            (SizeKind.Geometric, "Geometric"),
            (SizeKind.Logarithmic, "Logarithmic"),
            (SizeKind.ShiftedPoisson, "ShiftedPoisson"),
            (SizeKind.NegativeBinomial, "NegativeBinomial"),
            (SizeKind.Empirical, "Empirical")
        );

    public static NameTable<Rejection> Rejections { get; } =
        new((Rejection.Partial, "Partial"), (Rejection.Complete, "Complete"));

    public static NameTable<StockBasis> StockBases { get; } =
        new((StockBasis.Rolled, "Rolled"), (StockBasis.Counted, "Counted"), (StockBasis.Contradicted, "Contradicted"));

    public static NameTable<Rounding> Roundings { get; } =
        new(
            (Rounding.None, "None"),
            (Rounding.PackSize, "PackSize"),
            (Rounding.MinOrder, "MinOrder"),
            (Rounding.MaxStock, "MaxStock")
        );

    public static NameTable<Pause> Pauses { get; } =
        new(
            (Pause.None, "None"),
            (Pause.BetweenReviews, "BetweenReviews"),
            (Pause.NotAnOrderDay, "NotAnOrderDay"),
            (Pause.SupplierClosed, "SupplierClosed")
        );

    public static NameTable<DoubtKind> DoubtKinds { get; } =
        new(
            (DoubtKind.SilentLocation, "SilentLocation"),
            (DoubtKind.Uncounted, "Uncounted"),
            (DoubtKind.Vanished, "Vanished"),
            (DoubtKind.StoppedDead, "StoppedDead"),
            (DoubtKind.RepeatedRows, "RepeatedRows"),
            (DoubtKind.LoweredTotal, "LoweredTotal"),
            (DoubtKind.UnfinishedPeriod, "UnfinishedPeriod"),
            (DoubtKind.ThinLastDay, "ThinLastDay"),
            (DoubtKind.DamagedCode, "DamagedCode"),
            (DoubtKind.Renamed, "Renamed"),
            (DoubtKind.OldCount, "OldCount")
        );

    public static NameTable<Alert> Alerts { get; } =
        new(
            (Alert.Stockout, "Stockout"),
            (Alert.Overstock, "Overstock"),
            (Alert.Overdue, "Overdue"),
            (Alert.DemandUp, "DemandUp"),
            (Alert.DemandDown, "DemandDown"),
            (Alert.NoSales, "NoSales"),
            (Alert.Expiring, "Expiring")
        );

    public static NameTable<Adjustment> Adjustments { get; } =
        new(
            (Adjustment.Cycle, "Cycle"),
            (Adjustment.Lasts, "Lasts"),
            (Adjustment.Minimum, "Minimum"),
            (Adjustment.FreeDelivery, "FreeDelivery"),
            (Adjustment.FillTruck, "FillTruck"),
            (Adjustment.TruckFull, "TruckFull"),
            (Adjustment.Budget, "Budget"),
            (Adjustment.HeldForMinimum, "HeldForMinimum"),
            (Adjustment.HeldForDelivery, "HeldForDelivery"),
            (Adjustment.OutOfReach, "OutOfReach")
        );

    public static NameTable<ShortageKind> ShortageKinds { get; } =
        new(
            (ShortageKind.Lost, "Lost"),
            (ShortageKind.Waiting, "Waiting"),
            (ShortageKind.ShareOfDemand, "ShareOfDemand"),
            (ShortageKind.ShareOfPeriods, "ShareOfPeriods"),
            (ShortageKind.ShareOfCycles, "ShareOfCycles")
        );

    public static NameTable<PurchaseState> PurchaseStates { get; } =
        new(
            (PurchaseState.Draft, "Draft"),
            (PurchaseState.Approved, "Approved"),
            (PurchaseState.PartReceived, "PartReceived"),
            (PurchaseState.Closed, "Closed"),
            (PurchaseState.Cancelled, "Cancelled")
        );
}

using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Reports;

/// <summary>The stock of some SKUs at the start of a period.</summary>
/// <param name="Skus">How many there are.</param>
/// <param name="Unpriced">Those without a unit cost, which the values leave out.</param>
/// <param name="OnHand">Units in stock.</param>
/// <param name="StockValue">The same at unit cost.</param>
/// <param name="Demand">Units asked for in an ordinary period.</param>
/// <param name="DemandValue">The same at unit cost.</param>
/// <param name="Dead">Units of dead stock.</param>
/// <param name="DeadValue">The same at unit cost.</param>
internal readonly record struct StockSums(
    double Skus,
    double Unpriced,
    double OnHand,
    double StockValue,
    double Demand,
    double DemandValue,
    double Dead,
    double DeadValue
)
{
    public static StockSums operator +(StockSums one, StockSums other) =>
        new(
            one.Skus + other.Skus,
            one.Unpriced + other.Unpriced,
            one.OnHand + other.OnHand,
            one.StockValue + other.StockValue,
            one.Demand + other.Demand,
            one.DemandValue + other.DemandValue,
            one.Dead + other.Dead,
            one.DeadValue + other.DeadValue
        );

    /// <summary>Whether any of the SKUs has a unit cost.</summary>
    public bool HasMoney() => Unpriced < Skus;

    /// <summary>How long the stock lasts at the usual demand, by value where that is known.</summary>
    public double? DaysOfCover(PeriodCalendar calendar)
    {
        if (DemandValue > 0)
            return StockValue / DemandValue * calendar.Days();

        return Demand > 0 ? OnHand / Demand * calendar.Days() : null;
    }
}

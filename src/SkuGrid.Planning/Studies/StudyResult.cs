namespace SkuGrid.Planning.Studies;

internal enum StudyKind
{
    /// <summary>SkuGrid against the usual rules.</summary>
    Backtest,

    /// <summary>The present settings against several fill rates.</summary>
    FillRates,
}

/// <summary>What a study found. Where it replayed a sample, its amounts are scaled up to all the SKUs asked about.</summary>
/// <param name="From">The first day that counts.</param>
/// <param name="To">The last.</param>
/// <param name="Skus">The SKUs asked about.</param>
/// <param name="Replayed">Those of them that were replayed.</param>
/// <param name="Unpriced">Those of the replayed that lack a cost or a price, and are left out of the costs.</param>
/// <param name="Trials">SkuGrid with the present settings first.</param>
internal sealed record StudyResult(
    DateOnly From,
    DateOnly To,
    int Skus,
    int Replayed,
    int Unpriced,
    StudyTrial[] Trials
)
{
    public bool HasCosts() => Unpriced < Replayed;
}

/// <summary>One replay of a study. Costs are sums over all its periods.</summary>
/// <param name="Rule">The rule of thumb; null for SkuGrid.</param>
/// <param name="Target">The fill rate that was asked for; null for the present settings.</param>
/// <param name="FillRate">The share of demand that was served.</param>
/// <param name="Stock">The average units in stock.</param>
/// <param name="StockValue">The same at unit cost.</param>
/// <param name="Holding">The cost of holding it.</param>
/// <param name="Shortage">The cost of the demand that was not served, or else its margin.</param>
/// <param name="Waste">The cost of what expired.</param>
/// <param name="Ordering">The cost of orders and deliveries.</param>
internal sealed record StudyTrial(
    string? Rule,
    double? Target,
    double FillRate,
    double Stock,
    double StockValue,
    double Holding,
    double Shortage,
    double Waste,
    double Ordering
)
{
    public double Cost => Holding + Shortage + Waste + Ordering;
}

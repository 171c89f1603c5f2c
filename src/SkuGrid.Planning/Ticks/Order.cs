namespace SkuGrid.Planning;

/// <summary>One SKU's order for one period, with the figures that explain it. Quantities are in units.</summary>
internal sealed record Order
{
    public required DateOnly Date { get; init; }

    public required string Sku { get; init; }

    public required string Location { get; init; }

    public required double Quantity { get; init; }

    public required DateOnly Due { get; init; }

    public required string Policy { get; init; }

    /// <summary>Stock at the end of the previous period.</summary>
    public double OnHand { get; init; }

    /// <summary>Earlier orders that arrive before or with this one.</summary>
    public double InTransit { get; init; }

    /// <summary>Expected demand in the period of arrival.</summary>
    public double Forecast { get; init; }

    /// <summary>The standard deviation of that demand.</summary>
    public double ForecastSd { get; init; }

    /// <summary>Expected demand from now until the period of arrival begins.</summary>
    public double LeadTimeDemand { get; init; }

    /// <summary>Expected stock when this order arrives, without it.</summary>
    public double ProjectedStock { get; init; }

    /// <summary>The policy's parameter: a probability for FP3, otherwise a level.</summary>
    public double Target { get; init; }

    /// <summary>The chance of losing sales in the period of arrival, with this order.</summary>
    public double StockoutChance { get; init; }

    public SkuId Id() => new(Sku, Location);
}

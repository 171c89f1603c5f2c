namespace SkuGrid.Inventory.Projections;

/// <summary>One way to carry stock forward to an order's arrival. Each keeps its buffers between uses.</summary>
internal interface IProjectionMethod
{
    /// <summary>Expected stock in the arrival period, before the new order is added.</summary>
    double ExpectedStock { get; }

    /// <summary>
    /// Takes a state as <see cref="Projection.Project"/> does. The memory stays valid until the next call.
    /// </summary>
    void Project(ReadOnlyMemory<double> supply, ReadOnlyMemory<Demand> demand);

    /// <summary>The chance that the arrival period's demand exceeds its stock, with this order added.</summary>
    double StockoutProbability(double order);

    /// <summary>The expected units lost in the arrival period, with this order added.</summary>
    double ExpectedLostSales(double order);
}

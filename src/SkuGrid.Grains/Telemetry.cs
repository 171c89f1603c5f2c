using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace SkuGrid.Grains;

/// <summary>SkuGrid's own metrics and traces. Each node reports the work that it did.</summary>
internal static class Telemetry
{
    public const string Name = "SkuGrid";

    public static readonly ActivitySource Traces = new(Name);

    private static readonly Meter Meter = new(Name);

    public static readonly Histogram<double> TickTime = Meter.CreateHistogram<double>(
        "skugrid.tick.duration",
        unit: "s",
        description: "From the start of a period's tick to its end.",
        advice: new() { HistogramBucketBoundaries = [0.1, 1, 5, 15, 60, 300, 900, 3600] }
    );

    public static readonly Counter<long> Orders = Meter.CreateCounter<long>(
        "skugrid.orders",
        description: "Orders committed, zero orders included."
    );

    public static readonly Counter<long> SkuTicks = Meter.CreateCounter<long>(
        "skugrid.sku.ticks",
        description: "Ticks of the SKU grains on this node."
    );

    public static readonly Counter<long> Tunings = Meter.CreateCounter<long>(
        "skugrid.tunings",
        description: "Tunings run on this node."
    );

    public static readonly Counter<long> Failures = Meter.CreateCounter<long>(
        "skugrid.failures",
        description: "SKUs that gave no order."
    );

    public static readonly Counter<long> Retries = Meter.CreateCounter<long>(
        "skugrid.batch.retries",
        description: "Batches tried again after a fault of the cluster or the store."
    );

    public static readonly UpDownCounter<long> SimulationQueue = Meter.CreateUpDownCounter<long>(
        "skugrid.simulation.queue",
        description: "Tunings and what-ifs waiting or running."
    );

    public static readonly Counter<long> CacheHits = Meter.CreateCounter<long>(
        "skugrid.tuning.cache.hits",
        description: "Tunings that the node already had."
    );

    public static readonly Counter<long> CacheMisses = Meter.CreateCounter<long>(
        "skugrid.tuning.cache.misses",
        description: "Tunings taken from the store or asked of a tuned-policy grain."
    );
}

namespace SkuGrid.Storage;

/// <summary>
/// A grain's state as stored. The grain unpacks it, so that one unreadable row fails that SKU's tick and nothing else.
/// </summary>
internal sealed class Payload
{
    public byte[]? Bytes { get; set; }

    /// <summary>
    /// The start of the run for which it is written, if it is a tick's. The write is refused unless that run is still
    /// going on, since a failover may have lost it, and its input with it.
    /// </summary>
    public DateTimeOffset? ForRun { get; set; }
}

namespace SkuGrid.Storage;

/// <summary>
/// A grain's state as stored. The grain unpacks it, so that one unreadable row fails that SKU's tick and nothing else.
/// </summary>
internal sealed class Payload
{
    public byte[]? Bytes { get; set; }
}

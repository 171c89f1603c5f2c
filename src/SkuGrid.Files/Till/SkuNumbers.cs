using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using SkuGrid.Planning.Items;

namespace SkuGrid.Files;

/// <summary>Numbers a table's SKUs from 0, in the order in which they are met.</summary>
/// <remarks>
/// A short code is kept within the dictionary's entry. Fetching it from a string elsewhere in memory would double the
/// time of a look-up.
/// </remarks>
internal sealed class SkuNumbers
{
    private const int ShortLength = 16;

    private readonly Dictionary<string, int> locations = [];
    private readonly Dictionary<ShortId, int> ofShortCodes = [];
    private readonly Dictionary<SkuId, int> ofOthers = [];
    private int count;

    public int Of(SkuId id)
    {
        bool isKnown;
        ref int number = ref Shorten(id) is { } shortId
            ? ref CollectionsMarshal.GetValueRefOrAddDefault(ofShortCodes, shortId, out isKnown)
            : ref CollectionsMarshal.GetValueRefOrAddDefault(ofOthers, id, out isKnown);
        if (!isKnown)
        {
            number = count;
            count++;
        }

        return number;
    }

    // No code holds a NUL, so the padding cannot make two alike.
    private ShortId? Shorten(SkuId id)
    {
        Span<byte> code = stackalloc byte[ShortLength];
        code.Clear();
        if (Ascii.FromUtf16(id.Sku, code, out _) != OperationStatus.Done)
            return null;

        if (!locations.TryGetValue(id.Location, out int location))
        {
            location = locations.Count;
            locations[id.Location] = location;
        }

        ReadOnlySpan<uint> parts = MemoryMarshal.Cast<byte, uint>(code);
        return new(parts[0], parts[1], parts[2], parts[3], location);
    }

    private readonly record struct ShortId(uint First, uint Second, uint Third, uint Fourth, int Location);
}

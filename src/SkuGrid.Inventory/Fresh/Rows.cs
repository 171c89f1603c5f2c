using System.Buffers;
using System.Runtime.InteropServices;

namespace SkuGrid.Inventory.Fresh;

/// <summary>Lends out rows from one pooled buffer. Their values are left over from earlier use.</summary>
internal sealed class Rows : IDisposable
{
    private const int CacheLine = 64;

    private readonly float[] buffer;
    private readonly int paths;
    private int used;

    public Rows(int count, int paths)
    {
        this.paths = paths;
        buffer = ArrayPool<float>.Shared.Rent(count * paths + CacheLine);

        // Vectors that straddle cache lines are slow. If the collector moves the buffer, only that speed is lost.
        long address = Marshal.UnsafeAddrOfPinnedArrayElement(buffer, 0);
        used = (int)(CacheLine - address % CacheLine) / sizeof(float);
    }

    public Row Next()
    {
        var row = new Row(buffer, used, paths);
        used += paths;
        return row;
    }

    public Row[] Next(int many) => [.. Enumerable.Range(0, many).Select(_ => Next())];

    public void Dispose() => ArrayPool<float>.Shared.Return(buffer);
}

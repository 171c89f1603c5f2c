using System.IO.Compression;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>
/// Bounds what a gzip file unpacks to. One that was cut short is noticed only under the runtime's strict validation,
/// which the build turns on.
/// </summary>
internal sealed class UnpackingStream(InputFile file, Stream packed) : Stream
{
    private readonly GZipStream unpacked = new(packed, CompressionMode.Decompress);
    private long total;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => total;
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        try
        {
            int read = unpacked.Read(buffer);
            total += read;
            if (total > Limits.Unpacked(packed.Length))
                throw file.TooLarge(packed.Length);
            return read;
        }
        catch (InvalidDataException)
        {
            throw new InputException(file.Name, "this is not a gzip file, or it is damaged or cut short.");
        }
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        unpacked.Dispose();
        base.Dispose(disposing);
    }
}

using System.IO.Compression;
using SkuGrid.Planning;

namespace SkuGrid.Files;

/// <summary>A file of the input, on disk or uploaded. It can be opened again and again.</summary>
internal sealed record InputFile(string Name, Func<Stream> Open)
{
    /// <summary>The table that the user says it holds, whatever its name.</summary>
    public string? Table { get; init; }

    /// <summary>That, or the name without its extensions, as tables are compared.</summary>
    public string Stem => Column.Normalize(Table ?? Name.Split('.')[0]);

    // A spreadsheet program leaves a ~$ file beside each workbook that it has open.
    public bool IsWorkbook => Path.GetExtension(Name).ToLowerInvariant() is ".xlsx" or ".xlsm" && !Name.StartsWith('~') && !Name.StartsWith('.');

    public bool IsPacked => Name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    public bool IsText => Path.GetExtension(IsPacked ? Name[..^3] : Name).ToLowerInvariant() is ".csv" or ".tsv" or ".txt" or "";

    /// <summary>Opens it in a way that works while a spreadsheet program has it open.</summary>
    public static InputFile At(string path) => new(Path.GetFileName(path), () =>
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16, FileOptions.SequentialScan);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(Path.GetFileName(path), $"the file cannot be read. {error.Message}");
        }
    });

    public InputException TooLarge(long packed) => new(Name, $"it unpacks to more than {Limits.Unpacked(packed) >> 20:N0} MB, the limit for a file of its size. Send it as plain CSV.");

    /// <summary>The text of the file, unpacked as it is read.</summary>
    public Stream OpenText() => IsPacked ? new UnpackingStream(this, Open()) : Open();

    /// <summary>Bounds what a gzip file unpacks to. One that was cut short is noticed only under the runtime's strict validation, which the build turns on.</summary>
    private sealed class UnpackingStream(InputFile file, Stream packed) : Stream
    {
        private readonly GZipStream unpacked = new(packed, CompressionMode.Decompress);
        private long total;

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => total; set => throw new NotSupportedException(); }

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        public override int Read(Span<byte> buffer)
        {
            try
            {
                int read = unpacked.Read(buffer);
                return (total += read) <= Limits.Unpacked(packed.Length) ? read : throw file.TooLarge(packed.Length);
            }
            catch (InvalidDataException)
            {
                throw new InputException(file.Name, "this is not a gzip file, or it is damaged or cut short.");
            }
        }

        public override void Flush()
        {
        }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            unpacked.Dispose();
            base.Dispose(disposing);
        }
    }
}

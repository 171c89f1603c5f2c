using SkuGrid.Planning.Time;

namespace SkuGrid.Files;

/// <summary>Reports the bytes read from an input's files. One that is opened again counts by its longest reading.</summary>
internal sealed class ReadingMeter
{
    private readonly long[] bytesRead;
    private readonly long total;
    private readonly ReportProgress progress;
    private long done;

    private ReadingMeter(InputFile[] files, ReportProgress progress)
    {
        this.progress = progress;
        bytesRead = new long[files.Length];
        total = files.Where(file => file.IsTabular).Sum(file => file.Bytes);
    }

    /// <summary>The same files, watched.</summary>
    public static InputFile[] Watch(InputFile[] files, ReportProgress progress)
    {
        var meter = new ReadingMeter(files, progress);
        return [.. files.Select(meter.Watched)];
    }

    private InputFile Watched(InputFile file, int index) =>
        file with
        {
            Open = () => new CountingStream(file.Open(), count => Note(index, Math.Min(count, file.Bytes))),
            Unwatched = file,
        };

    private void Note(int file, long count)
    {
        lock (bytesRead)
        {
            if (count <= bytesRead[file])
                return;

            done += count - bytesRead[file];
            bytesRead[file] = count;
            progress(done, total);
        }
    }

    private sealed class CountingStream(Stream inner, Action<long> counted) : Stream
    {
        private long bytes;

        public override bool CanRead => true;

        public override bool CanSeek => inner.CanSeek;

        public override bool CanWrite => false;

        public override long Length => inner.Length;

        public override long Position
        {
            get => inner.Position;
            set => inner.Position = value;
        }

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        public override int Read(Span<byte> buffer)
        {
            int read = inner.Read(buffer);
            bytes += read;
            counted(bytes);
            return read;
        }

        public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

        public override void Flush() { }

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                inner.Dispose();
            base.Dispose(disposing);
        }
    }
}

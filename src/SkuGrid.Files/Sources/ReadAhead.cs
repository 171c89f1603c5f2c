using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>
/// Splits a long text into cells on a thread of its own, while the rows before are being made sense of. A fault is
/// thrown when the reader gets to it, as it would be without this.
/// </summary>
internal sealed class ReadAhead(IRowSource inner) : IRowSource
{
    // A shorter table is done before a thread would have paid for itself.
    private const int RowsReadDirectly = 10_000;

    private const int CellsInBatch = 8000;
    private const int BatchesAhead = 4;

    private readonly BlockingCollection<Batch> batches = new(BatchesAhead);
    private readonly CancellationTokenSource stopping = new();
    private Task? splitting;
    private int rowsRead;
    private Batch batch = new();
    private int rowAt = -1;
    private Row row;

    public int Line => splitting is null ? inner.Line : row.Line;

    public int Count => splitting is null ? inner.Count : row.Count;

    public string this[int column] =>
        splitting is null ? inner[column] : batch.Cells[row.Start + column] ?? throw batch.BadCells[row.Start + column];

    public bool Read()
    {
        if (rowsRead < RowsReadDirectly)
        {
            rowsRead++;
            return inner.Read();
        }

        splitting ??= Task.Factory.StartNew(
            Split,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        rowAt++;
        while (rowAt >= batch.Rows.Count)
        {
            batch.Failure?.Throw();
            if (batch.IsLast)
                return false;
            batch = batches.Take();
            rowAt = 0;
        }

        row = batch.Rows[rowAt];
        return true;
    }

    public void Dispose()
    {
        stopping.Cancel();
        splitting?.Wait();
        stopping.Dispose();
        batches.Dispose();
        inner.Dispose();
    }

    private void Split()
    {
        try
        {
            Batch next;
            do
            {
                next = ReadBatch();
                batches.Add(next, stopping.Token);
            } while (!next.IsLast);
        }
        catch (OperationCanceledException)
        {
            // The reader has seen enough.
        }
    }

    private Batch ReadBatch()
    {
        var next = new Batch();
        try
        {
            while (next.Cells.Count + next.Rows.Count < CellsInBatch && !next.IsLast)
            {
                if (inner.Read())
                    next.Add(inner);
                else
                    next.IsLast = true;
            }
        }
        catch (Exception error)
        {
            next.Failure = ExceptionDispatchInfo.Capture(error);
            next.IsLast = true;
        }

        return next;
    }

    /// <summary>A row's line, and where its cells are in the batch.</summary>
    private readonly record struct Row(int Line, int Start, int Count);

    private sealed class Batch
    {
        public List<Row> Rows { get; } = [];

        /// <summary>Null for a cell that is refused if it is asked for.</summary>
        public List<string?> Cells { get; } = [];

        public Dictionary<int, InputException> BadCells { get; } = [];

        public bool IsLast { get; set; }

        public ExceptionDispatchInfo? Failure { get; set; }

        public void Add(IRowSource source)
        {
            var added = new Row(source.Line, Cells.Count, source.Count);
            for (int column = 0; column < added.Count; column++)
            {
                try
                {
                    Cells.Add(source[column]);
                }
                catch (InputException error)
                {
                    BadCells[Cells.Count] = error;
                    Cells.Add(null);
                }
            }

            Rows.Add(added);
        }
    }
}

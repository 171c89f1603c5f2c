using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using static System.FormattableString;

namespace SkuGrid.Files;

/// <summary>One line of sales on its way to a tally. <c>Sku</c> is the tally's number.</summary>
internal readonly record struct TillLine(
    int Sku,
    DateOnly Date,
    LineMark Mark,
    double Quantity,
    int Line,
    bool? InStock
)
{
    /// <summary>The same in every process, so that the same file always gives the same sales.</summary>
    public ulong Hash()
    {
        ulong what = ((ulong)Sku << 32) | (uint)Date.DayNumber;
        return Mix(Mix(Mix(what) ^ (ulong)Mark.Bits) ^ BitConverter.DoubleToUInt64Bits(Quantity));
    }

    // The finalizer of SplitMix64.
    private static ulong Mix(ulong bits)
    {
        bits = unchecked((bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9);
        bits = unchecked((bits ^ (bits >> 27)) * 0x94D049BB133111EB);
        return bits ^ (bits >> 31);
    }
}

/// <summary>
/// Leaves out a run of lines that repeats earlier ones in the same order, as when two exports are pasted together. A
/// line or a whole receipt that comes twice may well be true, and counts twice.
/// </summary>
internal sealed class RepeatedRows
{
    private const int ShortestRun = 8;
    private const int FewestDifferent = 3;

    // A run that is still in doubt after this many lines is too uniform to tell, and counts.
    private const int LongestInDoubt = 200;

    private readonly List<TillLine> inDoubt = [];
    private readonly HashSet<int> affected = [];
    private readonly RecentLines recent = new();

    // In a run, the number of the earlier line that the last one repeated.
    private int repeatedLine;
    private bool isRepeat;
    private int leftOut;
    private int firstLeftOut;

    // Lines that come twice in a row each, as in a sorted file.
    private ulong previousHash;
    private int timesInARow;
    private int pairsInARow;
    private int firstOfPairs;

    /// <summary>The lines that count, for the caller to take away.</summary>
    public List<TillLine> Accepted { get; } = [];

    public void Add(in TillLine line)
    {
        ulong hash = line.Hash();
        NotePairs(line, hash);
        bool continuesRun = repeatedLine > 0 && recent.IsLine(repeatedLine + 1, hash);
        if (continuesRun)
        {
            repeatedLine++;
        }
        else
        {
            if (repeatedLine > 0)
                EndRun();
            repeatedLine = recent.First(hash);
        }

        if (repeatedLine == 0)
            Accept(line, hash);
        else
            Hold(line);
    }

    /// <summary>Accepts the lines that are still held, and says what was left out.</summary>
    public void Finish(string table, Input input, Func<int, SkuId> idOf)
    {
        EndRun();
        input.Doubt(
            DoubtKind.RepeatedRows,
            [.. affected.Select(idOf)],
            Invariant(
                $"have {leftOut:N0} row(s) in {table}, from line {firstLeftOut}, that repeat earlier ones exactly. "
            ) + "Each was counted once.",
            "Rows of its sales were repeated and were counted once."
        );
        if (firstOfPairs == 0)
            return;

        input.Warnings.Add(
            Invariant($"{table}: from line {firstOfPairs}, row after row is repeated exactly. ")
                + "Both count. If they are duplicates, the orders are too high: remove them."
        );
        input.Doubts.Add(
            new(DoubtKind.RepeatedRows, Doubt.Everything, "Many rows of the sales come twice and both count.")
        );
    }

    private void NotePairs(in TillLine line, ulong hash)
    {
        const int ConvincingPairs = 20;
        if (hash == previousHash)
        {
            timesInARow++;
            return;
        }

        pairsInARow = timesInARow == 2 ? pairsInARow + 1 : 0;
        if (pairsInARow == ConvincingPairs && firstOfPairs == 0)
            firstOfPairs = line.Line - 2 * ConvincingPairs;
        previousHash = hash;
        timesInARow = 1;
    }

    private void Hold(in TillLine line)
    {
        inDoubt.Add(line);
        isRepeat = isRepeat || IsBeyondChance();
        if (isRepeat)
            LeaveOutHeld();
        else if (inDoubt.Count >= LongestInDoubt)
            EndRun();
    }

    // Without times or receipts, only quantities that vary from day to day are evidence.
    private bool IsBeyondChance()
    {
        if (inDoubt.Count < ShortestRun)
            return false;
        int marks = inDoubt.Where(line => !line.Mark.IsBlank).DistinctBy(line => (line.Date, line.Mark)).Count();
        bool isVaried = inDoubt.DistinctBy(line => line.Quantity).Count() >= FewestDifferent;
        bool isLong = inDoubt[0].Date != inDoubt[^1].Date || inDoubt.Count >= FewestDifferent * ShortestRun;
        return marks >= FewestDifferent || (isVaried && isLong);
    }

    private void LeaveOutHeld()
    {
        if (leftOut == 0)
            firstLeftOut = inDoubt[0].Line;
        leftOut += inDoubt.Count;
        affected.UnionWith(inDoubt.Select(line => line.Sku));
        inDoubt.Clear();
    }

    private void EndRun()
    {
        foreach (TillLine line in inDoubt)
            Accept(line, line.Hash());
        inDoubt.Clear();
        isRepeat = false;
        repeatedLine = 0;
    }

    private void Accept(in TillLine line, ulong hash)
    {
        Accepted.Add(line);
        recent.Add(hash);
    }
}

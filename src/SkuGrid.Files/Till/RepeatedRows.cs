using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using static System.FormattableString;

namespace SkuGrid.Files;

/// <summary>One line of sales on its way to its SKU's tally.</summary>
internal readonly record struct TillLine(SkuTally Sku, DateOnly Date, LineMark Mark, double Quantity, int Line)
{
    /// <summary>The same in every process, so that the same file always gives the same sales.</summary>
    public ulong Hash()
    {
        ulong what = ((ulong)Sku.Number << 32) | (uint)Date.DayNumber;
        return Mix(Mix(Mix(what) ^ (ulong)Mark.Bits) ^ BitConverter.DoubleToUInt64Bits(Quantity));
    }

    public void Count() => Sku.Add(Date, Mark, Quantity);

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

    // Lines are remembered in stretches of this many, so that memory does not grow with the file.
    private const int Memory = 1 << 18;

    private readonly List<TillLine> inDoubt = [];
    private readonly HashSet<SkuId> affected = [];
    private readonly List<ulong> hashes = [];

    // The number, from 1, of the first line with each hash.
    private readonly Dictionary<ulong, int> lineWithHash = [];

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

    public void Add(in TillLine line)
    {
        ulong hash = line.Hash();
        NotePairs(line, hash);
        bool continuesRun = repeatedLine > 0 && repeatedLine < hashes.Count && hashes[repeatedLine] == hash;
        if (continuesRun)
        {
            repeatedLine++;
        }
        else
        {
            EndRun();
            repeatedLine = lineWithHash.GetValueOrDefault(hash);
        }

        if (repeatedLine == 0)
            Count(line, hash);
        else
            Hold(line);
    }

    /// <summary>Counts the lines that are still held, and says what was left out.</summary>
    public void Finish(string table, Input input)
    {
        EndRun();
        input.Doubt(
            DoubtKind.RepeatedRows,
            affected,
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
        affected.UnionWith(inDoubt.Select(line => line.Sku.Id));
        inDoubt.Clear();
    }

    private void EndRun()
    {
        foreach (TillLine line in inDoubt)
            Count(line, line.Hash());
        inDoubt.Clear();
        isRepeat = false;
        repeatedLine = 0;
    }

    private void Count(in TillLine line, ulong hash)
    {
        line.Count();
        if (hashes.Count == Memory)
        {
            hashes.Clear();
            lineWithHash.Clear();
        }

        hashes.Add(hash);
        lineWithHash.TryAdd(hash, hashes.Count);
    }
}

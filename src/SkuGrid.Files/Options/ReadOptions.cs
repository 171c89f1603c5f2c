using System.Text;
using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>What the negative quantities of a table of sales are.</summary>
internal enum Negatives
{
    Returns,

    /// <summary>The table is a stock ledger, whose positive quantities are no sales.</summary>
    Sales,
}

/// <summary>What a SKU has that its location's count leaves out.</summary>
internal enum Uncounted
{
    Keep,
    Zero,
}

/// <summary>What to do with files that give different figures for the same SKUs and dates.</summary>
internal enum Overlap
{
    Add,
    Newest,
}

/// <summary>Settles what a file cannot show by itself. Whatever is null is taken from the file.</summary>
internal sealed record ReadOptions
{
    /// <summary>The present date, which bounds how far ahead a sale can be dated.</summary>
    public required DateOnly Today { get; init; }

    /// <summary>The most rows of one table.</summary>
    public int MaxRows { get; init; } = int.MaxValue;

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The code page of files that are neither UTF-8 nor UTF-16.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>The user's own headers, each with the column that it stands for.</summary>
    public IReadOnlyList<ColumnMapping> Columns { get; init; } = [];

    public IReadOnlyList<RowFilter> Filters { get; init; } = [];

    public IReadOnlyList<TableChoice> Tables { get; init; } = [];

    public Negatives? Negatives { get; init; }

    public Uncounted? Uncounted { get; init; }

    public Overlap? Overlap { get; init; }

    /// <summary>What the store remembers of earlier files, by <see cref="TableSample.Fingerprint"/>.</summary>
    public IReadOnlyDictionary<string, string> Remembered { get; init; } = new Dictionary<string, string>();

    /// <summary>The units that the store counts products in, by their code.</summary>
    public IReadOnlyDictionary<string, string> StoredUnits { get; init; } = new Dictionary<string, string>();

    /// <summary>Whether what the store remembers for these headers is to be dropped.</summary>
    public bool Forgets { get; init; }

    /// <summary>Whether it is known that no store has items yet, so that the input must give lead times.</summary>
    public bool StoreIsNew { get; init; }

    public ItemDefaults Defaults { get; init; } = new();

    /// <inheritdoc cref="Input.Country"/>
    public Country? Country { get; init; }

    /// <summary>Reading stops after this many problems.</summary>
    public int MaxProblems { get; init; } = InputException.MaxProblems;

    /// <summary>These options for a store. Its units are never forgotten, since its sales are in them.</summary>
    public ReadOptions With(ReadingMemory memory) =>
        this with
        {
            Remembered = Forgets ? Remembered : memory.Options,
            StoredUnits = memory.Units,
        };
}

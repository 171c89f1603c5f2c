using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>All that reading found: how each table was read, what it held, and what is wrong.</summary>
internal sealed record Inspection(IReadOnlyList<TableReading> Tables, Input Input, IReadOnlyList<Problem> Problems)
{
    /// <summary>What <see cref="Tables"/> says, in a few lines and only where it is not plain.</summary>
    public IReadOnlyList<string> Summary { get; init; } = [];

    /// <summary>The files and sheets that were not read as any table.</summary>
    public IReadOnlyList<string> NotRead { get; init; } = [];

    /// <summary>Of each file and sheet that was read, and then of those that were not recognised.</summary>
    public IReadOnlyList<FirstRows> FirstRows { get; init; } = [];
}

/// <summary>How a table was read.</summary>
/// <param name="File">Its file, and its sheet if it has one.</param>
/// <param name="Table">The table that it was taken for.</param>
/// <param name="Format">
/// Its encoding and delimiter, and how dates and numbers were read where that was in doubt.
/// </param>
/// <param name="HeaderLine">The line of the header.</param>
/// <param name="Rows">The rows read, without titles, totals and empty ones.</param>
/// <param name="Columns">The header that each column was found under.</param>
/// <param name="Unused">The other headers, but for those that are dates.</param>
internal sealed record TableReading(
    string File,
    string Table,
    string Format,
    int HeaderLine,
    int Rows,
    IReadOnlyDictionary<string, string> Columns,
    IReadOnlyList<string> Unused
)
{
    /// <summary>The known export that it was recognised as.</summary>
    public string? Layout { get; init; }

    /// <summary>Each column that was found under another name, with that name.</summary>
    public IEnumerable<string> Renamed() =>
        Columns
            .Where(pair => Column.Normalize(pair.Key) != Column.Normalize(pair.Value))
            .Select(pair => $"{pair.Key} from '{pair.Value}'");
}

using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>All that reading found: how each table was read, what it held, and what is wrong.</summary>
internal sealed record Inspection(IReadOnlyList<TableReading> Tables, Input Input, IReadOnlyList<Problem> Problems);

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
);

using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>The table that the user says a file or sheet holds.</summary>
internal sealed record TableChoice(KnownTable Table, string File)
{
    public static TableChoice Parse(string pair)
    {
        string[] parts = pair.Split('=', 2, StringSplitOptions.TrimEntries);
        if (parts is [string name, { Length: > 0 } file] && KnownTable.Called(Column.Normalize(name)) is { } table)
            return new(table, file);
        throw new InputException(
            "--table",
            $"'{pair}' is not a table and a file, such as stock=count.csv. "
                + $"The tables are {string.Join(", ", KnownTable.Names)}."
        );
    }

    /// <summary>A workbook's name stands for all its sheets, and a sheet's for that sheet.</summary>
    public bool Names(string source) =>
        source == File
        || source == Path.GetFileName(File)
        || source.StartsWith(Path.GetFileName(File) + ", sheet ", StringComparison.Ordinal)
        || source.EndsWith(", sheet " + File, StringComparison.Ordinal);

    public override string ToString() => $"{Table.Name}={File}";
}

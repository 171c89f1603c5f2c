using System.Text;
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

/// <summary>A header of the user's own, and the column that it stands for.</summary>
internal sealed record ColumnMapping(string Column, string Header)
{
    public static ColumnMapping Parse(string pair)
    {
        string[] parts = pair.Split('=', 2, StringSplitOptions.TrimEntries);
        if (parts.Length != 2 || !parts.All(IsName))
            throw new InputException("--column", $"'{pair}' is not a column and a header, such as sku=Artikel.");
        return new(parts[0], parts[1]);
    }

    private static bool IsName(string text) => Files.Column.Normalize(text).Length > 0;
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

    public ItemDefaults Defaults { get; init; } = new();

    /// <summary>Reading stops after this many problems.</summary>
    public int MaxProblems { get; init; } = InputException.MaxProblems;

    /// <summary>Reads pairs such as sku=Artikel.</summary>
    public static ColumnMapping[] ParseColumns(IEnumerable<string>? pairs) =>
        pairs is null ? [] : [.. pairs.Select(ColumnMapping.Parse)];
}

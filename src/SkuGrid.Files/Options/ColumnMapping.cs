using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>A header of the user's own, and the column that it stands for. No header switches the column off.</summary>
internal sealed record ColumnMapping(string Column, string Header)
{
    /// <summary>The file or sheet that it is for; null for all.</summary>
    public string? File { get; init; }

    public bool SwitchesOff => Header.Length == 0;

    public static ColumnMapping Parse(string pair)
    {
        string[] parts = pair.Split('=', 2, StringSplitOptions.TrimEntries);
        if (parts is not [string column, string header] || !IsName(column) || (header.Length > 0 && !IsName(header)))
            throw new InputException("--column", $"'{pair}' is not a column and a header, such as sku=Artikel.");
        return new(column, header);
    }

    public override string ToString() => $"{Column}={Header}";

    public static bool IsName(string text) => Files.Column.Normalize(text).Length > 0;
}

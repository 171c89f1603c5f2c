using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>Which rows to read: those with one of some values under a header, or those without.</summary>
internal sealed record RowFilter(string Header, bool Keeps, string[] Values)
{
    /// <summary>Reads Status=Paid|Shipped, or Channel!=Wholesale.</summary>
    public static RowFilter Parse(string text)
    {
        string[] parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
        if (parts is not [string header, string values] || Column.Normalize(header).Length == 0)
        {
            throw new InputException(
                "--where",
                $"'{text}' is not a filter, such as Status=Paid or Channel!=Wholesale."
            );
        }

        return new(
            header.TrimEnd('!', ' '),
            Keeps: !header.EndsWith('!'),
            values.Split('|', StringSplitOptions.TrimEntries)
        );
    }

    public bool Admits(string cell) => Values.Contains(cell, StringComparer.OrdinalIgnoreCase) == Keeps;

    public override string ToString() => Header + (Keeps ? "=" : "!=") + string.Join('|', Values);
}

using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>
/// A bad cell, which costs only its row: reading goes on with the next. An <see cref="InputException"/> ends the table.
/// </summary>
internal sealed class CellException(Place place, string cause) : Exception($"{place}: {cause}")
{
    private const int LongestQuote = 40;

    public Problem Problem { get; } = new(place, cause);

    /// <summary>A cell's text as a message shows it: short, on one line, and in quotes.</summary>
    public static string Quoted(string text)
    {
        string shortened = text.Length > LongestQuote ? text[..LongestQuote] + "…" : text;
        return $"'{shortened.ReplaceLineEndings(" ")}'";
    }
}

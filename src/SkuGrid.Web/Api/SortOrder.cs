namespace SkuGrid.Web;

/// <summary>How a list is sorted. An address gives the column's name, with a leading minus to reverse it.</summary>
internal sealed record SortOrder(string Column, bool Descending)
{
    public static SortOrder Parse(string text) => new(text.TrimStart('-'), text.StartsWith('-'));
}

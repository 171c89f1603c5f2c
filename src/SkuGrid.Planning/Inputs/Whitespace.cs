namespace SkuGrid.Planning.Inputs;

internal static class Whitespace
{
    /// <summary>The text with each tab, no-break space or other kind of space made a plain one.</summary>
    public static string Plain(string text)
    {
        if (!text.Any(char.IsWhiteSpace))
            return text;
        return string.Concat(text.Select(character => char.IsWhiteSpace(character) ? ' ' : character));
    }
}

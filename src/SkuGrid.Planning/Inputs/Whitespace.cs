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

    /// <summary>The text with one plain space between its words, and without the spaces that take no room.</summary>
    public static string Single(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange('!', '~'))
            return text;
        string visible = string.Concat(text.Where(character => character is not ('\u200B' or '\u2060' or '\uFEFF')));
        return string.Join(' ', Plain(visible).Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }
}

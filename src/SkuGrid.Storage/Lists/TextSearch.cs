namespace SkuGrid.Storage;

/// <summary>Finds typed text in the table skus, as <c>s</c>.</summary>
internal static class TextSearch
{
    private const string AtLocation = " at ";

    /// <summary>A name is found in any case, and a code in any case of the Latin letters.</summary>
    public static string Condition(string text, Conditions where)
    {
        string asciiLowered = AsciiLower(text);
        string lowered = text.ToLowerInvariant();
        string pattern = where.Parameter(Containing(asciiLowered));
        List<string> matches = [Like("LOWER(s.sku)", pattern), Like("s.name", pattern)];
        if (lowered != asciiLowered)
            matches.Add(Like("s.name", where.Parameter(Containing(lowered))));

        if (asciiLowered.Contains(AtLocation, StringComparison.Ordinal))
            matches.Add(Like($"LOWER(s.sku || '{AtLocation}' || s.location)", pattern));

        return $"({string.Join(" OR ", matches)})";
    }

    private static string Like(string column, string pattern) => $"{column} LIKE {pattern} ESCAPE '!'";

    private static string Containing(string text)
    {
        string escaped = text.Replace("!", "!!").Replace("%", "!%").Replace("_", "!_");
        return $"%{escaped}%";
    }

    // As LOWER does on these columns in both databases.
    private static string AsciiLower(string text) =>
        string.Concat(
            text.Select(character => char.IsAsciiLetter(character) ? char.ToLowerInvariant(character) : character)
        );
}

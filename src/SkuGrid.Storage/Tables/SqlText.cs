namespace SkuGrid.Storage;

/// <summary>Pieces of SQL that the lists of SKUs and of orders share. In them <c>s</c> is the table skus.</summary>
internal static class SqlText
{
    /// <summary>
    /// The LIKE pattern for text anywhere in a lowered column, with ! as its escape; empty for no text.
    /// </summary>
    public static string Containing(string? text)
    {
        if (string.IsNullOrEmpty(text))
            return "";
        string escaped = AsciiLower(text).Replace("!", "!!").Replace("%", "!%").Replace("_", "!_");
        return $"%{escaped}%";
    }

    /// <summary>The condition that a column matches a parameter from <see cref="Containing"/>.</summary>
    public static string Matches(string column, string parameter) => $"LOWER({column}) LIKE {parameter} ESCAPE '!'";

    /// <summary>
    /// The condition that a parameter from <see cref="Containing"/> matches a SKU's code or, if it has the word for
    /// that, its code at its location.
    /// </summary>
    public static string MatchesSkuName(string parameter)
    {
        string code = Matches("s.sku", parameter);
        string codeAtLocation = Matches("s.sku || ' at ' || s.location", parameter);
        return $"({code} OR ({parameter} LIKE '% at %' AND {codeAtLocation}))";
    }

    /// <summary>Follows a column in ORDER BY. Rows without a value come last either way.</summary>
    public static string Direction(bool descending) => descending ? "DESC NULLS LAST" : "ASC NULLS LAST";

    // As LOWER does on these columns in both databases.
    private static string AsciiLower(string text) =>
        string.Concat(
            text.Select(character => char.IsAsciiLetter(character) ? char.ToLowerInvariant(character) : character)
        );
}

namespace SkuGrid.Files;

/// <summary>
/// Searches a table for the first text that shows which convention it follows, as 31/01/2024 shows that the day comes
/// first. The result is null if none does.
/// </summary>
internal static class Evidence
{
    public static T? InHeader<T>(Table table, Func<string, T?> shownBy)
        where T : struct
    {
        foreach (string name in table.Header.Names)
        {
            if (shownBy(name) is { } shown)
                return shown;
        }

        return null;
    }

    /// <summary>Reads the table again from the top, without moving its current row.</summary>
    public static T? InCells<T>(Table table, HashSet<int> columns, Func<string, T?> shownBy)
        where T : struct
    {
        if (columns.Count == 0)
            return null;

        using Table again = table.Reopen();
        while (again.Read())
        {
            foreach (int at in columns)
            {
                // A cell that the file holds as a number has no text of the user's.
                if (again.NumberAt(at) is null && shownBy(again[at]) is { } shown)
                    return shown;
            }
        }

        return null;
    }
}

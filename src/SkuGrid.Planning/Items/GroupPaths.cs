namespace SkuGrid.Planning.Items;

/// <summary>The levels of a group such as <c>drinks/juice</c>.</summary>
internal static class GroupPaths
{
    /// <summary>Widest first, each with a slash at its end: <c>drinks/</c> and <c>drinks/juice/</c>.</summary>
    public static IEnumerable<string> Of(string group)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        string path = "";
        foreach (string part in group.Split('/', Tidy))
        {
            path += part + "/";
            yield return path;
        }
    }
}

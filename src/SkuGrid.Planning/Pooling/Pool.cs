namespace SkuGrid.Planning;

/// <summary>What the pool lends one SKU.</summary>
/// <param name="Window">The history that it was learned from.</param>
/// <param name="Season">The seasons of its groups, its code and its location together.</param>
/// <param name="Level">The typical level among its nearest kin, which a new item starts from.</param>
/// <param name="Constants">How levels move and errors spread in this retailer's sales.</param>
internal sealed record Prior(HistoryWindow Window, Season Season, double Level, FitConstants Constants);

/// <summary>What is learned across all SKUs. It is immutable, and a pure function of the history in its window.</summary>
/// <param name="Window">The history that it was learned from.</param>
/// <param name="Seasons">By node: the factors that it adds to those of the nodes above it.</param>
/// <param name="Levels">By node: the median level of its SKUs.</param>
/// <param name="Constants">How levels move and errors spread.</param>
internal sealed record Pool(HistoryWindow Window, Dictionary<string, Season> Seasons, Dictionary<string, double> Levels, FitConstants Constants)
{
    public const string Everything = "all";

    /// <summary>The nodes that hold an item, widest first: everything, each level of its group, and its code at all locations.</summary>
    public static IEnumerable<string> Lineage(Item item)
    {
        yield return Everything;
        string path = "group:";
        foreach (string part in item.Group.Split('/', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
            yield return path += part + "/";
        yield return $"{path}/{item.Id.Sku}";
    }

    public static string LocationNode(Item item) => "location:" + item.Id.Location;

    public Prior For(Item item)
    {
        (Season season, double level) = (Seasons.GetValueOrDefault(LocationNode(item), Season.Flat), 0);
        foreach (string node in Lineage(item))
            (season, level) = (season.Times(Seasons.GetValueOrDefault(node, Season.Flat)), Levels.GetValueOrDefault(node, level));
        return new(Window, season, level, Constants);
    }
}

using SkuGrid.Planning.Estimation;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Learning;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Seasons;

namespace SkuGrid.Planning.Pooling;

/// <summary>
/// What is learned across all SKUs. It is immutable, and a pure function of the history in its window.
/// </summary>
/// <param name="Window">The history that it was learned from.</param>
/// <param name="Seasons">By node: the factors that it adds to those of the nodes above it.</param>
/// <param name="Levels">By node: the median level of its SKUs.</param>
/// <param name="Constants">How levels move and errors spread.</param>
internal sealed record Pool(
    HistoryWindow Window,
    Dictionary<string, Season> Seasons,
    Dictionary<string, double> Levels,
    FitConstants Constants
)
{
    public const string Everything = "all";

    public PooledLifts Lifts { get; init; } = PooledLifts.None;

    public ServiceRecord Service { get; init; } = ServiceRecord.None;

    /// <summary>
    /// The nodes that hold an item, widest first: everything, each level of its group, and its code at all locations.
    /// </summary>
    public static IEnumerable<string> Lineage(Item item)
    {
        const string Group = "group:";
        yield return Everything;

        string narrowest = "";
        foreach (string path in GroupPaths.Of(item.Group))
        {
            narrowest = path;
            yield return Group + path;
        }

        yield return $"{Group}{narrowest}/{item.Id.Sku}";
    }

    public static string LocationNode(Item item) => "location:" + item.Id.Location;

    public Prior For(Item item)
    {
        Season season = Seasons.GetValueOrDefault(LocationNode(item), Season.Flat);
        double nearestLevel = 0;
        foreach (string node in Lineage(item))
        {
            season = season.Times(Seasons.GetValueOrDefault(node, Season.Flat));
            nearestLevel = Levels.GetValueOrDefault(node, nearestLevel);
        }

        return new(Window, season, nearestLevel, Constants)
        {
            Lifts = Lifts.For(item),
            ShortageFactor = Service.ShortageFactor(item),
        };
    }
}

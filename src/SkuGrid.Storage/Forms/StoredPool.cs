using SkuGrid.Planning.Estimation;
using SkuGrid.Planning.Pooling;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Seasons;

namespace SkuGrid.Storage;

/// <summary>The stored form of a <see cref="Pool"/>. A hash of its text is the pool's version.</summary>
internal sealed record StoredPool(
    StoredWindow Window,
    Dictionary<string, StoredSeason> Seasons,
    Dictionary<string, double> Levels,
    StoredConstants Constants
)
{
    public static StoredPool Of(Pool pool) =>
        new(
            new(pool.Window.From.Number, pool.Window.Cut.Number),
            pool.Seasons.ToDictionary(node => node.Key, node => StoredSeason.Of(node.Value)),
            pool.Levels,
            StoredConstants.Of(pool.Constants)
        );

    public Pool ToPool() =>
        new(
            new HistoryWindow(new(Window.From), new(Window.Cut)),
            Seasons.ToDictionary(node => node.Key, node => node.Value.ToSeason()),
            Levels,
            Constants.ToConstants()
        );
}

internal readonly record struct StoredWindow(int From, int Cut);

internal sealed record StoredSeason(float[]? Weekdays, float[]? Year, float[]? Holidays)
{
    public static StoredSeason Of(Season season) => new(season.Weekdays, season.Year, season.Holidays);

    public Season ToSeason() => new(Weekdays, Year, Holidays);
}

internal sealed record StoredConstants(double[] ErrorProducts, double[] Corrections, double[] Ageing, double[] Spreads)
{
    public static StoredConstants Of(FitConstants constants) =>
        new(constants.ErrorProducts, constants.Corrections, constants.Ageing, constants.Spreads);

    public FitConstants ToConstants() => new(ErrorProducts, Corrections, Ageing, Spreads);
}

using MessagePack;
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
    StoredConstants Constants,
    StoredLifts? Lifts = null,
    StoredService[]? Service = null
)
{
    public static StoredPool Of(Pool pool) =>
        new(
            new(pool.Window.From.Number, pool.Window.Cut.Number),
            pool.Seasons.ToDictionary(node => node.Key, node => StoredSeason.Of(node.Value)),
            pool.Levels,
            StoredConstants.Of(pool.Constants),
            pool.Lifts.IsEmpty ? null : new(pool.Lifts.Kinds, pool.Lifts.Coefficients, pool.Lifts.Events),
            pool.Service.Horizons.Length == 0 ? null : Array.ConvertAll(pool.Service.Horizons, StoredService.Of)
        );

    public Pool ToPool() =>
        new(
            new HistoryWindow(new(Window.From), new(Window.Cut)),
            Seasons.ToDictionary(node => node.Key, node => node.Value.ToSeason()),
            Levels,
            Constants.ToConstants()
        )
        {
            Lifts = Lifts is null ? PooledLifts.None : new(Lifts.Kinds, Lifts.Coefficients, Lifts.Events),
            Service = new(Array.ConvertAll(Service ?? [], horizon => horizon.ToRecord())),
        };
}

internal sealed record StoredLifts(
    string[] Kinds,
    Dictionary<string, float[]> Coefficients,
    Dictionary<string, Dictionary<string, float>> Events
);

internal sealed record StoredService(int Periods, double[] Unfilled, double[] Stockouts)
{
    public static StoredService Of(HorizonRecord record) => new(record.Periods, record.Unfilled, record.Stockouts);

    public HorizonRecord ToRecord() => new(Periods, Unfilled, Stockouts);
}

internal readonly record struct StoredWindow(int From, int Cut);

[MessagePackObject]
internal sealed record StoredSeason(
    [property: Key(0)] float[]? Weekdays,
    [property: Key(1)] float[]? Year,
    [property: Key(2)] float[]? Holidays,
    [property: Key(3)] float[]? Month = null
)
{
    public static StoredSeason Of(Season season) => new(season.Weekdays, season.Year, season.Holidays, season.Month);

    public Season ToSeason() => new(Weekdays, Year, Holidays, Month);
}

internal sealed record StoredConstants(
    double[] ErrorProducts,
    double[] Corrections,
    double[] Ageing,
    double[] Spreads,
    double[]? LiftDoubts = null
)
{
    public static StoredConstants Of(FitConstants constants) =>
        new(
            constants.ErrorProducts,
            constants.Corrections,
            constants.Ageing,
            constants.Spreads,
            UnlessUsual(constants.LiftDoubts)
        );

    public FitConstants ToConstants() =>
        new(ErrorProducts, Corrections, Ageing, Spreads) { LiftDoubts = LiftDoubts ?? FitConstants.Default.LiftDoubts };

    private static double[]? UnlessUsual(double[] liftDoubts) =>
        liftDoubts.SequenceEqual(FitConstants.Default.LiftDoubts) ? null : liftDoubts;
}

using SkuGrid.Planning.Pooling;
using SkuGrid.Planning.Sales;

namespace SkuGrid.Storage;

/// <summary>Takes a range of SKUs through one pass of learning the pool.</summary>
internal static class PoolFeed
{
    private const int SkusPerQuery = 512;

    public static async Task<PoolSums> MeasureAsync(
        Database database,
        HistoryReader history,
        PoolPass pass,
        SkuRange range,
        CancellationToken cancellation
    )
    {
        HistoryWindow window = history.Window;
        var sums = new PoolSums(history.Calendar);
        foreach (SkuRange batch in range.InPiecesOf(SkusPerQuery))
        {
            List<SkuRow> skus = await database.ReadAsync(session => session.SkusInAsync(batch), cancellation);
            Func<SkuRow, SkuHistory> layOut = await database.ReadAsync(
                session => history.FetchAsync(session, skus, _ => window.From, window.Cut),
                cancellation
            );

            // A replaced SKU's sales are its successor's now.
            List<SkuRow> current = skus.FindAll(sku => sku.Item.ReplacedBy is null);
            sums.Add(pass.Measure(current.ConvertAll(sku => sku.Item), index => PastOf(layOut(current[index]))));
        }

        return sums;
    }

    private static PoolHistory PastOf(SkuHistory history) => new(history.Series, history.Announced);
}

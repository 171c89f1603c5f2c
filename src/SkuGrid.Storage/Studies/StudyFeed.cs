using System.Data.Common;
using SkuGrid.Planning.Backtests;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Studies;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>Reads what a study replays.</summary>
internal static class StudyFeed
{
    // SKUs whose ids lie closer than this are read with one query.
    private const int IdsPerQuery = 64;

    public static async Task<Study> ReadStudyAsync(this Session session, StudyKind kind, SkuFilter filter)
    {
        Timeline timeline = await session.TimelineAsync();
        if (timeline.LastSales is not { } lastSales)
            throw new InputException("sales", "the store has none yet.");

        SupplierBook suppliers = await session.SuppliersAsync();
        var sample = StudySample.Of(await session.CandidatesAsync(filter), suppliers, Study.SampleSize(kind));
        HistoryReader reader = await HistoryReader.OpenAsync(session, lastSales + 1);
        List<SupplierClosure> closures = await session.ClosuresAsync(DateOnly.MinValue);
        Period first = reader.Window.From;
        Period end = lastSales + 1;

        List<SkuRecord> records = [];
        HashSet<SkuId> asked = [];
        foreach (IGrouping<int, StudyCandidate> near in sample.Skus.GroupBy(sku => sku.Id / IdsPerQuery))
        {
            List<SkuRow> rows = await session.SkusByIdAsync([.. near.Select(sku => sku.Id)]);
            SkuHistory[] histories = await reader.ReadAsync(session, rows, _ => first, end);
            foreach ((StudyCandidate sku, SkuRow row, SkuHistory past) in near.Zip(rows, histories))
            {
                var sales = new SalesSeries(first, Array.ConvertAll(past.Series, Unjudged));
                records.Add(
                    new(row.Item, sales, past.Forecasts, SupplierClosure.Of(closures, row.Item), past.Announced)
                );
                if (sku.IsAsked)
                    asked.Add(row.Item.Id);
            }
        }

        var history = new SalesHistory(reader.Calendar, first, end, [.. records.OrderBy(record => record.Item.Id)])
        {
            Suppliers = suppliers,
        };
        return new(kind, history, asked, sample);
    }

    // A replay must find out for itself when a location was shut, from what it knew at the time.
    private static Observation Unjudged(Observation seen) =>
        seen.Trading == Trading.Shut ? seen with { Trading = Trading.Open } : seen;

    private static Task<List<StudyCandidate>> CandidatesAsync(this Session session, SkuFilter filter)
    {
        Conditions where = filter.ToConditions();
        string sql = $"""
            SELECT s.supplier, s.location, s.id, s.id IN (SELECT s.id FROM skus s {SkuQueries.JoinLatestOrder} {where}),
                o.turnover, o.demand
            FROM skus s {SkuQueries.JoinLatestOrder} WHERE s.active AND s.listed_period IS NOT NULL ORDER BY s.id
            """;
        return session.QueryAsync(sql, ReadCandidate, where.Values);
    }

    private static StudyCandidate ReadCandidate(DbDataReader row) =>
        new(
            Id: row.GetInt32(2),
            row.GetAccount(0),
            IsAsked: row.GetBoolean(3),
            Turnover: row.Nullable<double>(4) ?? 0,
            Demand: row.Nullable<double>(5) ?? 0
        );
}

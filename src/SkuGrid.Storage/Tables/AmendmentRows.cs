using System.Data.Common;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>The log of changes to what is on order between ticks. It is written only under the store's lock.</summary>
internal static class AmendmentRows
{
    /// <summary>By SKU id and oldest first, those known in a period or later.</summary>
    public static async Task<ILookup<int, Amendment>> AmendmentsAsync(
        this Session session,
        int firstId,
        int lastId,
        Period knownFrom
    )
    {
        const string Sql = """
            SELECT sku_id, id, period, due_period, change, sale_id
            FROM amendments
            WHERE sku_id BETWEEN $1 AND $2 AND known_period >= $3
            """;
        var rows = await session.QueryAsync(
            Sql,
            row => (SkuId: row.GetInt32(0), Amendment: ReadAmendment(row)),
            firstId,
            lastId,
            knownFrom
        );
        return rows.OrderBy(row => row.Amendment.Id).ToLookup(row => row.SkuId, row => row.Amendment);
    }

    /// <summary>Appends to the log under the next id. One that reorders a sale names it, and what it sold.</summary>
    public static Task AddAmendmentAsync(
        this Session session,
        int skuId,
        Period knownPeriod,
        Amendment amendment,
        DateTimeOffset now,
        string? saleId = null,
        double sold = 0
    )
    {
        const string Sql = """
            INSERT INTO amendments (id, sku_id, known_period, period, due_period, change, sale_id, sold, made_at)
            SELECT COALESCE(MAX(id), 0) + 1, $1, $2, $3, $4, $5, $6, $7, $8 FROM amendments
            """;
        return session.ExecuteAsync(
            Sql,
            skuId,
            knownPeriod,
            amendment.Period,
            amendment.Due,
            amendment.Change,
            saleId,
            sold,
            now.ToUnixTimeMilliseconds()
        );
    }

    /// <summary>Appends many that reorder no sale, in their order.</summary>
    public static async Task AddAmendmentsAsync(
        this Session session,
        (int SkuId, Amendment Amendment)[] amendments,
        Period knownPeriod,
        DateTimeOffset now
    )
    {
        int lastId = await session.SingleAsync("SELECT COALESCE(MAX(id), 0) FROM amendments", row => row.GetInt32(0));
        ColumnValues Column<T>(string name, Func<Amendment, T> valueOf) =>
            new(name, Array.ConvertAll(amendments, each => valueOf(each.Amendment)));

        await session.InsertAsync(
            "amendments",
            new("id", Enumerable.Range(lastId + 1, amendments.Length).ToArray()),
            new("sku_id", Array.ConvertAll(amendments, each => each.SkuId)),
            Column("known_period", _ => knownPeriod.Number),
            Column("period", amendment => amendment.Period.Number),
            Column("due_period", amendment => amendment.Due.Number),
            Column("change", amendment => amendment.Change),
            Column("sold", _ => 0.0),
            Column("made_at", _ => now.ToUnixTimeMilliseconds())
        );
    }

    /// <summary>The amendments that a SKU's state has not taken in, and its latest order as that stands on record.</summary>
    public static async Task<(Amendment[] News, Order? Record)> ChangesToAsync(
        this Session session,
        SkuState state,
        int skuId
    )
    {
        ILookup<int, Amendment> amendments = await session.AmendmentsAsync(skuId, skuId, state.Period);
        Dictionary<int, Order> orders = await session.OrdersAsync(state.Period, skuId, skuId);
        return ([.. amendments[skuId].Where(state.IsNews)], orders.GetValueOrDefault(skuId));
    }

    private static Amendment ReadAmendment(DbDataReader row) =>
        new(
            Id: row.GetInt32(1),
            Period: row.GetPeriod(2),
            Due: row.GetPeriod(3),
            Change: row.GetDouble(4),
            AtSale: !row.IsDBNull(5)
        );
}

using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>The expiry dates of counts, and what was thrown away. An id is a SKU's.</summary>
internal static class FreshRows
{
    /// <summary>Those of the counts for a period or later.</summary>
    public static async Task<ILookup<int, CountedLot>> LotsAsync(
        this Session session,
        int firstId,
        int lastId,
        Period from
    )
    {
        const string Sql = """
            SELECT sku_id, period, last_day, quantity FROM counted_lots
            WHERE sku_id BETWEEN $1 AND $2 AND period >= $3
            ORDER BY sku_id, period, last_day
            """;
        var rows = await session.QueryAsync(
            Sql,
            row => (Id: row.GetInt32(0), Lot: new CountedLot(row.GetPeriod(1), row.GetDay(2), row.GetDouble(3))),
            firstId,
            lastId,
            from
        );
        return rows.ToLookup(row => row.Id, row => row.Lot);
    }

    /// <summary>Replaces the dates of these SKUs' counts for a period. A count without dates has none given.</summary>
    /// <returns>The ids of the SKUs whose dates changed.</returns>
    public static async Task<int[]> SetLotsAsync(
        this Session session,
        Period period,
        Dictionary<int, CountedLot[]> given
    )
    {
        if (given.Count == 0)
            return [];

        ILookup<int, CountedLot> stored = await session.LotsAsync(given.Keys.Min(), given.Keys.Max(), period);
        bool Differs(int id) => !stored[id].Where(lot => lot.Counted == period).SequenceEqual(given[id]);
        int[] changed = [.. given.Keys.Where(Differs)];
        await session.ExecuteManyAsync(
            "DELETE FROM counted_lots WHERE sku_id = $1 AND period = $2",
            changed.Where(stored.Contains).Select(id => new object?[] { id, period })
        );
        await session.ExecuteManyAsync(
            "INSERT INTO counted_lots (sku_id, period, last_day, quantity) VALUES ($1, $2, $3, $4)",
            changed.SelectMany(
                id => given[id],
                (id, lot) => new object?[] { id, period, lot.LastDay.DayNumber, lot.Quantity }
            )
        );
        return changed;
    }

    /// <summary>That of a day or later.</summary>
    public static async Task<ILookup<int, DatedUnits>> WasteAsync(
        this Session session,
        int firstId,
        int lastId,
        DateOnly from
    )
    {
        const string Sql = """
            SELECT sku_id, day, quantity FROM waste WHERE sku_id BETWEEN $1 AND $2 AND day >= $3 ORDER BY sku_id, day
            """;
        var rows = await session.QueryAsync(
            Sql,
            row => (Id: row.GetInt32(0), Units: new DatedUnits(row.GetDay(1), row.GetDouble(2))),
            firstId,
            lastId,
            from.DayNumber
        );
        return rows.ToLookup(row => row.Id, row => row.Units);
    }

    /// <summary>Sets the total of each SKU and day given.</summary>
    public static Task SaveWasteAsync(this Session session, IEnumerable<(int Id, DatedUnits Units)> totals)
    {
        const string Sql = """
            INSERT INTO waste (sku_id, day, quantity) VALUES ($1, $2, $3)
            ON CONFLICT (sku_id, day) DO UPDATE SET quantity = excluded.quantity
            """;
        return session.ExecuteManyAsync(
            Sql,
            totals.Select(row => new object?[] { row.Id, row.Units.Date.DayNumber, row.Units.Quantity })
        );
    }
}

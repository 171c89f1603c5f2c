using System.Data.Common;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Storage;

/// <summary>The days on which suppliers are closed.</summary>
internal static class ClosureRows
{
    /// <summary>Those that end on or after a date.</summary>
    public static Task<List<SupplierClosure>> ClosuresAsync(this Session session, DateOnly since)
    {
        const string Sql = "SELECT supplier, first_day, last_day FROM supplier_closures WHERE last_day >= $1";
        return session.QueryAsync(Sql, ReadClosure, since.DayNumber);
    }

    /// <summary>Replaces the whole list.</summary>
    /// <returns>Whether the list changed.</returns>
    public static async Task<bool> SetClosuresAsync(this Session session, IEnumerable<SupplierClosure> closures)
    {
        HashSet<SupplierClosure> given = [.. closures];
        List<SupplierClosure> stored = await session.ClosuresAsync(DateOnly.MinValue);
        if (given.SetEquals(stored))
            return false;

        await session.ExecuteAsync("DELETE FROM supplier_closures");
        await session.ExecuteManyAsync(
            "INSERT INTO supplier_closures (supplier, first_day, last_day) VALUES ($1, $2, $3)",
            given.Select(closure => new object?[] { closure.Supplier, closure.From.DayNumber, closure.To.DayNumber })
        );
        return true;
    }

    private static SupplierClosure ReadClosure(DbDataReader row) =>
        new(Supplier: row.GetString(0), From: row.GetDay(1), To: row.GetDay(2));
}

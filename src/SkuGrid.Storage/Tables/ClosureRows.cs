using SkuGrid.Planning;

namespace SkuGrid.Storage;

/// <summary>The days on which suppliers are closed.</summary>
internal static class ClosureRows
{
    /// <summary>Those that end on or after a date.</summary>
    public static Task<List<SupplierClosure>> ClosuresAsync(this Session session, DateOnly since) => session.QueryAsync(
        "SELECT supplier, first_day, last_day FROM supplier_closures WHERE last_day >= $1",
        row => new SupplierClosure(row.GetString(0), DateOnly.FromDayNumber(row.GetInt32(1)), DateOnly.FromDayNumber(row.GetInt32(2))),
        since.DayNumber);

    /// <returns>Whether the list changed.</returns>
    public static async Task<bool> SetClosuresAsync(this Session session, IEnumerable<SupplierClosure> closures)
    {
        HashSet<SupplierClosure> given = [.. closures];
        if (given.SetEquals(await session.ClosuresAsync(DateOnly.MinValue)))
            return false;
        await session.ExecuteAsync("DELETE FROM supplier_closures");
        await session.ExecuteManyAsync(
            "INSERT INTO supplier_closures (supplier, first_day, last_day) VALUES ($1, $2, $3)", given.Select(each => new object?[] { each.Supplier, each.From.DayNumber, each.To.DayNumber }));
        return true;
    }
}

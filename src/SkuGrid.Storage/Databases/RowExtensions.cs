using System.Data.Common;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Pooling;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>Reads the kinds of column that the tables share.</summary>
internal static class RowExtensions
{
    public static T? Nullable<T>(this DbDataReader row, int column)
        where T : struct => row.IsDBNull(column) ? null : row.GetFieldValue<T>(column);

    /// <summary>A date, stored as days since 0001-01-01.</summary>
    public static DateOnly GetDay(this DbDataReader row, int column) => DateOnly.FromDayNumber(row.GetInt32(column));

    /// <summary>A time, stored as milliseconds since 1970, UTC.</summary>
    public static DateTimeOffset GetTime(this DbDataReader row, int column) =>
        DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(column));

    public static Period GetPeriod(this DbDataReader row, int column) => new(row.GetInt32(column));

    public static Period? GetPeriodOrNull(this DbDataReader row, int column) => row.Nullable<int>(column).AsPeriod();

    public static Item GetItem(this DbDataReader row, int column) => StoredJson.ReadItem(row.GetString(column));

    public static Order GetOrder(this DbDataReader row, int column) =>
        StoredPack.UnpackOrder(row.GetFieldValue<byte[]>(column));

    public static Pool GetPool(this DbDataReader row, int column) => StoredJson.ReadPool(row.GetString(column));
}

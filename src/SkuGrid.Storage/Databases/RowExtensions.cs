using System.Data.Common;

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

    /// <summary>A value stored as JSON.</summary>
    public static T GetJson<T>(this DbDataReader row, int column) => StoredJson.Read<T>(row.GetString(column));
}

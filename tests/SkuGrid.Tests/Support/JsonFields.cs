using System.Text.Json;

namespace SkuGrid.Tests;

/// <summary>Short ways to read the fields of an answer. Each throws if the field is missing.</summary>
internal static class JsonFields
{
    public static double Number(this JsonElement json, string field) => json.GetProperty(field).GetDouble();

    public static int Integer(this JsonElement json, string field) => json.GetProperty(field).GetInt32();

    public static string Text(this JsonElement json, string field) => json.GetProperty(field).GetString();

    public static bool Flag(this JsonElement json, string field) => json.GetProperty(field).GetBoolean();

    public static JsonElement[] Array(this JsonElement json, string field) =>
        [.. json.GetProperty(field).EnumerateArray()];

    /// <summary>The same field of every row of an array.</summary>
    public static double[] Numbers(this JsonElement rows, string field) =>
        [.. rows.EnumerateArray().Select(row => row.Number(field))];
}

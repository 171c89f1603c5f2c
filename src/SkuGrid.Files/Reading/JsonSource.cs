using System.Text.Json;
using SkuGrid.Planning;

namespace SkuGrid.Files;

/// <summary>A JSON object, or an array of them, as a table: property names are the header, and object i is on line i + 2.</summary>
internal sealed class JsonSource : ITableSource
{
    private readonly JsonElement[] objects;
    private readonly List<string> names;

    /// <param name="name">The table's name.</param>
    /// <param name="json">Its rows.</param>
    /// <param name="usualNames">The header of an empty array.</param>
    public JsonSource(string name, JsonElement json, IEnumerable<string> usualNames)
    {
        (Name, objects) = (name, json.ValueKind == JsonValueKind.Array ? [.. json.EnumerateArray()] : [json]);
        HashSet<string> seen = [];
        names = [];
        foreach ((int i, JsonElement row) in objects.Index())
        {
            if (row.ValueKind != JsonValueKind.Object)
                throw new InputException([new Problem(new(name, i + 2), "an object is needed here.")]);
            foreach (JsonProperty property in row.EnumerateObject())
            {
                if (property.Value.ValueKind is JsonValueKind.Object or JsonValueKind.Array)
                    throw new InputException([new Problem(new(name, i + 2, property.Name), "a single value is needed here.")]);
                if (seen.Add(property.Name))
                    names.Add(property.Name);
                if (names.Count > Limits.Columns)
                    throw new InputException(name, $"it has more than {Limits.Columns:N0} different properties.");
            }
        }

        names.AddRange(objects.Length == 0 ? usualNames : names.Count == 1 && !seen.Contains("location") ? ["location"] : []);
    }

    public string Name { get; }

    public string Table => Column.Normalize(Name);

    public IEnumerable<Dialect> Dialects(ReadOptions options, Action<string> warn) => [new("JSON", DecimalMark.Point, () => new Rows(this), Escaped: false)];

    private sealed class Rows(JsonSource source) : IRowSource
    {
        public int Line { get; private set; }

        public int Count => source.names.Count;

        public string this[int column] => Line == 1 ? source.names[column]
            : !source.objects[Line - 2].TryGetProperty(source.names[column], out JsonElement value) || value.ValueKind == JsonValueKind.Null ? ""
            : value.ValueKind == JsonValueKind.String ? value.GetString() ?? ""
            : value.GetRawText();

        public bool Read() => ++Line <= source.objects.Length + 1;

        public bool Omits(int column) => !source.objects[Line - 2].TryGetProperty(source.names[column], out _);

        public void Dispose()
        {
        }
    }
}

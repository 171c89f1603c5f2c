using System.Text.Json;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>
/// A JSON object, or an array of them, as a table: property names are the header, and object i is on line i + 2.
/// </summary>
internal sealed class JsonSource : ITableSource
{
    private const int HeaderLine = 1;
    private const int FirstObjectLine = 2;

    private readonly JsonElement[] objects;
    private readonly List<string> header;

    /// <param name="name">The table's name.</param>
    /// <param name="json">Its rows.</param>
    /// <param name="usualNames">The header of an empty array.</param>
    public JsonSource(string name, JsonElement json, IEnumerable<string> usualNames)
    {
        Name = name;
        objects = json.ValueKind == JsonValueKind.Array ? [.. json.EnumerateArray()] : [json];
        header = objects.Length == 0 ? [.. usualNames] : CheckedHeader(name, objects);
    }

    public string Name { get; }

    public string Table => Column.Normalize(Name);

    public bool IsStrict => true;

    public IEnumerable<Dialect> Dialects(ReadOptions options, Action<string> warn) =>
        [new("JSON", DecimalMark.Point, () => new Rows(header, objects), Escaped: false)];

    /// <summary>
    /// The names of the properties in the order in which they appear; throws unless all objects are flat.
    /// </summary>
    private static List<string> CheckedHeader(string table, JsonElement[] objects)
    {
        List<string> names = [];
        HashSet<string> seen = [];
        foreach ((int index, JsonElement row) in objects.Index())
        {
            var place = new Place(table, FirstObjectLine + index);
            if (row.ValueKind != JsonValueKind.Object)
                throw new InputException([new Problem(place, "an object is needed here.")]);

            foreach (JsonProperty property in row.EnumerateObject())
            {
                RefuseIfNested(property, place);
                if (seen.Add(property.Name))
                    names.Add(property.Name);
                if (names.Count > Limits.Columns)
                    throw new InputException(table, $"it has more than {Limits.Columns:N0} different properties.");
            }
        }

        // A header of one cell would be passed over as a title.
        if (names.Count == 1 && names[0] != Columns.Location.Name)
            names.Add(Columns.Location.Name);
        return names;
    }

    private static void RefuseIfNested(JsonProperty property, Place row)
    {
        if (property.Value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array))
            return;
        Place cell = row with { Column = property.Name };
        throw new InputException([new Problem(cell, "a single value is needed here.")]);
    }

    private sealed class Rows(List<string> header, JsonElement[] objects) : IRowSource
    {
        public int Line { get; private set; }

        public int Count => header.Count;

        private JsonElement Current => objects[Line - FirstObjectLine];

        public string this[int column] => Line == HeaderLine ? header[column] : TextOf(header[column]);

        public bool Read()
        {
            Line++;
            return Line < FirstObjectLine + objects.Length;
        }

        public bool Omits(int column) => !Current.TryGetProperty(header[column], out _);

        public void Dispose() { }

        private string TextOf(string property)
        {
            if (!Current.TryGetProperty(property, out JsonElement value))
                return "";
            return value.ValueKind switch
            {
                JsonValueKind.Null => "",
                JsonValueKind.String => value.GetString() ?? "",
                _ => value.GetRawText(),
            };
        }
    }
}

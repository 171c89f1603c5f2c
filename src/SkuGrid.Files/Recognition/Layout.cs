using System.Text.Json;
using System.Text.Json.Serialization;

namespace SkuGrid.Files;

/// <summary>
/// An export of a known system, as layouts.json describes it. It need say only what the usual headers do not.
/// </summary>
internal sealed record Layout
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    };

    /// <summary>The first that fits is taken.</summary>
    public static IReadOnlyList<Layout> All { get; } = Load();

    public required string Name { get; init; }

    public required string Table { get; init; }

    /// <summary>The headers that it is known by.</summary>
    public required string[] Signature { get; init; }

    /// <summary>Headers which show that a file is something else.</summary>
    public string[] Unless { get; init; } = [];

    /// <summary>Each column's headers, with bars between them. None switches the column off.</summary>
    public Dictionary<string, string> Columns { get; init; } = [];

    /// <summary>Filters as --where takes them, for files that have their headers.</summary>
    public string[] Where { get; init; } = [];

    /// <summary>Headers whose sum is what is on its way.</summary>
    public string[] Incoming { get; init; } = [];

    /// <summary>Each header after this one is a location, and holds its stock.</summary>
    public string? LocationsAfter { get; init; }

    /// <summary>Each header that begins so goes on with a location, and holds its stock.</summary>
    public string? LocationsPrefix { get; init; }

    /// <summary>
    /// Where the product is named only in a heading above its lines: a header that is of no other use.
    /// </summary>
    public string? CodeFromHeadingsInto { get; init; }

    /// <param name="headers">Normalized.</param>
    public static Layout? Of(string[] headers)
    {
        bool IsPresent(string header) => headers.Contains(Column.Normalize(header));

        return All.FirstOrDefault(layout => layout.Signature.All(IsPresent) && !layout.Unless.Any(IsPresent));
    }

    private static Layout[] Load()
    {
        using Stream? stream = typeof(Layout).Assembly.GetManifestResourceStream("layouts.json");
        return JsonSerializer.Deserialize<Layout[]>(stream ?? Stream.Null, Json) ?? [];
    }
}

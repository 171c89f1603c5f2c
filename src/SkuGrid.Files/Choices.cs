using System.Text.Json;

namespace SkuGrid.Files;

/// <summary>An enum's values as users write them, such as day-first.</summary>
internal static class Choices<T>
    where T : struct, Enum
{
    public static IReadOnlyDictionary<string, T> ByName { get; } =
        Enum.GetValues<T>().ToDictionary(Name, StringComparer.OrdinalIgnoreCase);

    public static string Name(T value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}

internal static class Choices
{
    public static string? NameOrNull<T>(T? value)
        where T : struct, Enum => value is { } given ? Choices<T>.Name(given) : null;
}

using SkuGrid.Files;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>One entry of a list to choose from.</summary>
/// <param name="Value">What the form holds when it is chosen.</param>
/// <param name="Text">What the planner reads.</param>
public sealed record FieldOption(string Value, string Text)
{
    /// <summary>Names that stand for themselves, after an entry for choosing none.</summary>
    internal static IEnumerable<FieldOption> OfNames(IEnumerable<string> names, string none) =>
        names.Select(name => new FieldOption(name, name)).Prepend(new FieldOption("", none));

    internal static IEnumerable<FieldOption> OfLocations(IEnumerable<string> locations) =>
        OfNames(locations, none: "All locations");

    internal static IEnumerable<FieldOption> OfEnum<T>(string none)
        where T : struct, Enum => OfNames(Choices<T>.ByName.Keys, none);
}

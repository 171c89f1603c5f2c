using System.Text.RegularExpressions;

namespace SkuGrid.Files;

/// <summary>A column that SkuGrid reads, with the headers that it answers to, the most telling first.</summary>
/// <param name="name">Its own name.</param>
/// <param name="aliases">Headers that surely mean it, with spaces between them.</param>
/// <param name="likely">Headers that exports use for it, which count only after those.</param>
internal sealed partial class Column(string name, string aliases = "", string likely = "")
{
    private readonly string[] sureNames = [Normalize(name), .. Split(aliases)];
    private readonly string[] likelyNames = Split(likely);

    public string Name => name;

    /// <summary>The name, as headers are compared.</summary>
    public string Key => sureNames[0];

    /// <summary>Case, spaces and punctuation do not matter in a header.</summary>
    public static string Normalize(string header) =>
        string.Concat(header.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>
    /// The words of a header or a file's name, in small letters, also where only capitals divide them.
    /// </summary>
    public static string[] Words(string text) =>
        [.. Word().Matches(text).Select(word => word.Value.ToLowerInvariant())];

    /// <summary>Reads a list of words or headers with spaces between them.</summary>
    public static string[] Split(string names) =>
        [.. names.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(Normalize)];

    /// <summary>The positions, among normalized headers, of those that surely mean it, the best first.</summary>
    public IEnumerable<int> SureIn(string[] headers) => PositionsOf(sureNames, headers);

    /// <summary>The same, followed by those that are likely to.</summary>
    public IEnumerable<int> CandidatesIn(string[] headers) => SureIn(headers).Concat(PositionsOf(likelyNames, headers));

    public bool IsIn(string[] headers) => CandidatesIn(headers).Any();

    private static IEnumerable<int> PositionsOf(string[] names, string[] headers) =>
        names.SelectMany(each => Enumerable.Range(0, headers.Length).Where(at => headers[at] == each));

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+|[0-9]+|#")]
    private static partial Regex Word();
}

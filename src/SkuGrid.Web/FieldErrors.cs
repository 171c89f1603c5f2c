using System.Text.Json;
using System.Text.RegularExpressions;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Web;

/// <summary>Says which fields of a request were wrong, under the names that its sender used.</summary>
internal static partial class FieldErrors
{
    // JSON rows are numbered like the lines of a file, where the header comes first.
    private const int LineOfFirstRow = 2;

    /// <returns>The causes by field, or null if the error is not about fields.</returns>
    public static Dictionary<string, string[]>? Of(Exception error, bool bodyIsJson) =>
        error switch
        {
            InputException input => OfInput(input, bodyIsJson),
            BadHttpRequestException { InnerException: JsonException unreadable } => OfUnreadableBody(unreadable),
            BadHttpRequestException => OfUnboundParameter(error.Message),
            _ => null,
        };

    private static Dictionary<string, string[]> OfInput(InputException error, bool bodyIsJson) =>
        error
            .Problems.GroupBy(problem => FieldName(problem.Place, bodyIsJson), problem => AsParameters(problem.Cause))
            .ToDictionary(causes => causes.Key, causes => causes.ToArray());

    private static Dictionary<string, string[]> OfUnreadableBody(JsonException error)
    {
        string? path = error.Path?.TrimStart('$', '.');
        string field = string.IsNullOrEmpty(path) ? "body" : path;
        string cause = error.Message.Split(" Path:")[0];
        return new() { [field] = [cause] };
    }

    private static Dictionary<string, string[]>? OfUnboundParameter(string message)
    {
        Match match = ParameterInMessage().Match(message);
        if (!match.Success)
            return null;

        string parameter = match.Groups[1].Value;
        return new() { [parameter] = ["This parameter is missing, or is not of its type."] };
    }

    private static string FieldName(Place place, bool bodyIsJson) =>
        bodyIsJson && place.Line > 0 ? JsonPath(place) : AsParameters(place.ToString());

    /// <summary>Such as <c>[3].leadTime</c>. A problem with the header is one with every row, <c>[*]</c>.</summary>
    private static string JsonPath(Place place)
    {
        string row = place.Line >= LineOfFirstRow ? $"[{place.Line - LineOfFirstRow}]" : "[*]";
        if (place.Column is null)
            return row;

        string property = JsonNamingPolicy.CamelCase.ConvertName(JoinWords(place.Column));
        return $"{row}.{property}";
    }

    // Messages name the command's options; here the same words are parameters.
    private static string AsParameters(string text) =>
        CommandOption().Replace(text, option => JoinWords(option.Groups[1].Value));

    /// <summary>Turns <c>lead_time</c> and <c>lead-time</c> into <c>leadTime</c>.</summary>
    private static string JoinWords(string name) =>
        LetterAfterSeparator().Replace(name, match => match.Groups[1].Value.ToUpperInvariant());

    [GeneratedRegex("(?<![^ ])--([a-z][a-z-]*)")]
    private static partial Regex CommandOption();

    [GeneratedRegex("[_-]([a-z])")]
    private static partial Regex LetterAfterSeparator();

    [GeneratedRegex("""parameter "[^"]* (\w+)"\s""")]
    private static partial Regex ParameterInMessage();
}

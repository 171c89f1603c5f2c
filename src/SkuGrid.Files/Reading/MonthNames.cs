namespace SkuGrid.Files;

/// <summary>The months in German, Dutch, French and Spanish, and the English "Sept".</summary>
internal static class MonthNames
{
    // Each line begins with the name that stands for the others.
    private static readonly string[] Months =
    [
        "Jan januar januari janv janvier ene enero jän",
        "Feb februar februari févr fév février febrero",
        "Mar märz mär mrz maart mrt mars marzo",
        "Apr avr avril abr abril",
        "May mai mei mayo",
        "Jun juni juin junio",
        "Jul juli juil juillet julio",
        "Aug augustus août ago agosto",
        "Sep sept septembre septiembre",
        "Oct okt oktober octobre octubre",
        "Nov novembre noviembre",
        "Dec dez dezember déc décembre dic diciembre",
    ];

    private static readonly Dictionary<string, string> English = Months
        .Select(line => line.Split(' '))
        .SelectMany(names => names, (names, name) => (name, names[0]))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    /// <param name="date">A date with one space between its parts.</param>
    public static string InEnglish(string date) =>
        string.Join(' ', date.Split(' ').Select(part => English.GetValueOrDefault(part, part)));
}

using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace SkuGrid.Files;

/// <summary>From this line on, the numbers of a column are shown with this format; null for as they are.</summary>
internal readonly record struct FormatChange(int Line, int Column, string? Format);

/// <summary>What changes the meaning of a sheet's values, and is not passed on by the library that reads them.</summary>
/// <param name="DaysLate">What to add to a date. Some workbooks count their days from 1904.</param>
/// <param name="Codes">Where numbers are padded with zeros, so that 17 shows as 0017; in the order of the sheet.</param>
internal sealed partial record SheetFormats(int DaysLate, List<FormatChange> Codes)
{
    public static SheetFormats Of(Stream stream, string sheet)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read);
        XElement? book = Load(archive, "xl/workbook.xml"), styles = Load(archive, "xl/styles.xml");
        int late = Within(book, "workbookPr").Any(settings => Value(settings, "date1904") is "1" or "true") ? 1462 : 0;
        ILookup<string?, string?> custom = Within(styles, "numFmts", "numFmt").ToLookup(format => Value(format, "numFmtId"), format => Value(format, "formatCode"));
        string?[] byStyle = [.. Within(styles, "cellXfs", "xf").Select(style => custom[Value(style, "numFmtId")].Select(format => Padding().Match(format ?? "")).FirstOrDefault(match => match.Success)?.Groups[1].Value)];
        if (byStyle.All(format => format is null))
            return new(late, []);

        string? id = Value(Within(book, "sheets", "sheet").First(each => Value(each, "name") == sheet), "id");
        string path = Value(Within(Load(archive, "xl/_rels/workbook.xml.rels"), "Relationship").First(link => Value(link, "Id") == id), "Target") ?? "";
        using XmlReader cells = Open(archive.GetEntry(path.StartsWith('/') ? path[1..] : "xl/" + path) ?? throw new InvalidDataException("The sheet is missing."));
        return new(late, [.. Changes(cells, byStyle)]);
    }

    // A row or a cell without an address follows the one before.
    private static IEnumerable<FormatChange> Changes(XmlReader xml, string?[] byStyle)
    {
        Dictionary<int, string?> current = [];
        for ((int line, int column) = (0, -1); xml.Read();)
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
                (line, column) = (Whole(xml.GetAttribute("r")) ?? line + 1, -1);
            if (xml is not { NodeType: XmlNodeType.Element, LocalName: "c" })
                continue;
            column = xml.GetAttribute("r")?.TakeWhile(char.IsAsciiLetterUpper).Aggregate(0, (number, letter) => 26 * number + letter - 'A' + 1) - 1 ?? column + 1;
            string? format = byStyle.ElementAtOrDefault(Whole(xml.GetAttribute("s")) ?? 0);
            if (format != current.GetValueOrDefault(column))
                yield return new(line, column, current[column] = format);
        }
    }

    private static int? Whole(string? text) => text is null ? null : int.Parse(text, CultureInfo.InvariantCulture);

    private static XmlReader Open(ZipArchiveEntry entry) => XmlReader.Create(entry.Open(), new() { CloseInput = true });

    private static XElement? Load(ZipArchive archive, string path)
    {
        using XmlReader? xml = archive.GetEntry(path) is { } entry ? Open(entry) : null;
        return xml is null ? null : XElement.Load(xml);
    }

    // Names are compared without their namespace, of which the format has two.
    private static IEnumerable<XElement> Within(XElement? root, params string[] path) =>
        path.Aggregate<string, IEnumerable<XElement>>(root is null ? [] : [root], (parents, name) => parents.Elements().Where(child => child.Name.LocalName == name));

    private static string? Value(XElement element, string name) => element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;

    // Two zeros or more, and nothing else but fixed text, after any colour or locale. .NET reads such a format as Excel does.
    [GeneratedRegex("""^(?:\[[^]]*\])*((?:(?:\\.|"[^"]*"|[- ])*0){2,}(?:\\.|"[^"]*"|[- ])*)(?:;|\z)""")]
    private static partial Regex Padding();
}

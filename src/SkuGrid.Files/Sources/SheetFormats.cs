using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace SkuGrid.Files;

/// <summary>From this line on, the numbers of a column are shown with this format; null for as they are.</summary>
internal readonly record struct FormatChange(int Line, int Column, string? Format);

/// <summary>
/// What changes the meaning of a sheet's values, and is not passed on by the library that reads them.
/// </summary>
/// <param name="DaysLate">What to add to a date. Some workbooks count their days from 1904.</param>
/// <param name="Codes">
/// Where numbers are padded with zeros, so that 17 shows as 0017; in the order of the sheet.
/// </param>
internal sealed partial record SheetFormats(int DaysLate, List<FormatChange> Codes)
{
    public const int DaysFrom1900To1904 = 1462;
    private const int LettersInAlphabet = 26;

    private const string ColourOrLocale = @"(?:\[[^]]*\])*";
    private const string FixedText = """(?:\\.|"[^"]*"|[- ])*""";
    private const string ZerosAmongText = "(?:" + FixedText + "0){2,}" + FixedText;

    public static SheetFormats Of(Stream stream, string sheet)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read);
        XElement? book = Load(archive, "xl/workbook.xml");
        XElement? styles = Load(archive, "xl/styles.xml");
        int daysLate = CountsFrom1904(book) ? DaysFrom1900To1904 : 0;
        string?[] paddingByStyle = PaddingByStyle(styles);
        if (paddingByStyle.All(padding => padding is null))
            return new(daysLate, []);

        using XmlReader cells = Open(EntryOfSheet(archive, book, sheet));
        return new(daysLate, ChangesIn(cells, paddingByStyle));
    }

    private static bool CountsFrom1904(XElement? book) =>
        Within(book, "workbookPr").Any(settings => Value(settings, "date1904") is "1" or "true");

    /// <summary>For each style of cell, its format if that pads with zeros, or else null.</summary>
    private static string?[] PaddingByStyle(XElement? styles)
    {
        IEnumerable<XElement> customFormats = Within(styles, "numFmts", "numFmt");
        ILookup<string?, string?> codesById = customFormats.ToLookup(FormatId, format => Value(format, "formatCode"));
        return [.. Within(styles, "cellXfs", "xf").Select(style => FirstPadding(codesById[FormatId(style)]))];
    }

    private static string? FormatId(XElement element) => Value(element, "numFmtId");

    /// <summary>The first of the formats that pads a number with zeros, as .NET takes it.</summary>
    public static string? FirstPadding(IEnumerable<string?> formatCodes)
    {
        foreach (string? code in formatCodes)
        {
            Match match = Padding().Match(code ?? "");
            if (match.Success)
                return match.Groups["format"].Value;
        }

        return null;
    }

    private static ZipArchiveEntry EntryOfSheet(ZipArchive archive, XElement? book, string name)
    {
        XElement sheet = Within(book, "sheets", "sheet").First(each => Value(each, "name") == name);
        XElement? links = Load(archive, "xl/_rels/workbook.xml.rels");
        XElement link = Within(links, "Relationship").First(each => Value(each, "Id") == Value(sheet, "id"));
        string target = Value(link, "Target") ?? "";
        string path = target.StartsWith('/') ? target[1..] : "xl/" + target;
        return archive.GetEntry(path) ?? throw new InvalidDataException("The sheet is missing.");
    }

    // A row or a cell without an address follows the one before.
    private static List<FormatChange> ChangesIn(XmlReader xml, string?[] paddingByStyle)
    {
        List<FormatChange> changes = [];
        Dictionary<int, string?> paddingByColumn = [];
        int line = 0;
        int column = -1;
        while (xml.Read())
        {
            if (IsElement(xml, "row"))
            {
                line = Whole(xml.GetAttribute("r")) ?? line + 1;
                column = -1;
            }
            else if (IsElement(xml, "c"))
            {
                string? address = xml.GetAttribute("r");
                column = address is null ? column + 1 : ColumnOf(address);
                int style = Whole(xml.GetAttribute("s")) ?? 0;
                string? padding = paddingByStyle.ElementAtOrDefault(style);
                if (padding == paddingByColumn.GetValueOrDefault(column))
                    continue;
                paddingByColumn[column] = padding;
                changes.Add(new(line, column, padding));
            }
        }

        return changes;
    }

    /// <summary>The column of an address, from 0: A7 is in column 0, and AA7 in column 26.</summary>
    private static int ColumnOf(string address)
    {
        int number = 0;
        foreach (char letter in address.TakeWhile(char.IsAsciiLetterUpper))
            number = LettersInAlphabet * number + letter - 'A' + 1;
        return number - 1;
    }

    private static bool IsElement(XmlReader xml, string name) =>
        xml.NodeType == XmlNodeType.Element && xml.LocalName == name;

    private static int? Whole(string? text) => text is null ? null : int.Parse(text, CultureInfo.InvariantCulture);

    private static XmlReader Open(ZipArchiveEntry entry) => XmlReader.Create(entry.Open(), new() { CloseInput = true });

    private static XElement? Load(ZipArchive archive, string path)
    {
        if (archive.GetEntry(path) is not { } entry)
            return null;
        using XmlReader xml = Open(entry);
        return XElement.Load(xml);
    }

    // Names are compared without their namespace, of which the format has two.
    private static IEnumerable<XElement> Within(XElement? root, params string[] path)
    {
        IEnumerable<XElement> elements = root is null ? [] : [root];
        foreach (string name in path)
            elements = elements.Elements().Where(child => child.Name.LocalName == name);
        return elements;
    }

    private static string? Value(XElement element, string name) =>
        element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;

    // Two zeros or more, and nothing else but fixed text, after any colour or locale. .NET reads such a format as Excel
    // does.
    [GeneratedRegex("^" + ColourOrLocale + "(?<format>" + ZerosAmongText + @")(?:;|\z)")]
    private static partial Regex Padding();
}

using PdfSharp.Fonts;
using PdfSharp.WPFonts;

namespace SkuGrid.Files;

/// <summary>
/// The one typeface of SkuGrid's PDFs. The library brings one with Latin, Greek and Cyrillic letters, so that a machine
/// needs no fonts. For other scripts a TrueType file can be named.
/// </summary>
internal sealed class PdfFonts : IFontResolver
{
    public const string Family = "SkuGrid";

    private const string FileVariable = "SKUGRID_PDF_FONT";
    private const string Bold = "bold";
    private const string Regular = "regular";

    public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic) =>
        new(bold && OwnFile() is null ? Bold : Regular);

    public byte[] GetFont(string faceName)
    {
        if (OwnFile() is { } path)
            return File.ReadAllBytes(path);
        return faceName == Bold ? FontDataHelper.SegoeWPBold : FontDataHelper.SegoeWP;
    }

    private static string? OwnFile() =>
        Environment.GetEnvironmentVariable(FileVariable) is { Length: > 0 } path ? path : null;
}

namespace SkuGrid.Tests;

internal static class Pdf
{
    /// <summary>What Poppler reads on the pages.</summary>
    public static Task<string> TextOf(string file) =>
        ChildProcess.OutputOf(Programs.Find("pdftotext"), "-layout", file, "-");
}

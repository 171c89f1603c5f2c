using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>Finds the files of an input, and the sheets or text in them that may each hold a table.</summary>
internal static class SourceFinder
{
    private static readonly byte[] ZipMark = "PK"u8.ToArray();
    private static readonly byte[] OldWorkbookMark = [0xD0, 0xCF];

    /// <summary>The files that are named, and those directly in the folders that are.</summary>
    public static InputFile[] FilesIn(params IReadOnlyList<string> paths)
    {
        string[] found = [.. paths.SelectMany(FilesAt).DistinctBy(Path.GetFullPath)];
        ILookup<string, string> byName = found.ToLookup(path => Path.GetFileName(path));

        // Files of the same name in different folders are told apart by the folder's.
        InputFile Named(string path)
        {
            InputFile file = InputFile.At(path);
            string? folder = Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(path)));
            return byName[file.Name].Count() > 1 ? file with { Name = $"{folder}/{file.Name}" } : file;
        }

        return [.. found.Select(Named)];
    }

    /// <summary>The folders inside those that are named, which are not searched.</summary>
    public static IEnumerable<string> FoldersIn(IEnumerable<string> paths)
    {
        IEnumerable<string> inner = paths.Where(Directory.Exists).SelectMany(Directory.EnumerateDirectories);
        IEnumerable<string> unnamed = inner.ExceptBy(paths.Select(FullFolder), FullFolder);
        return unnamed
            .Select(path => Path.GetFileName(path) + "/")
            .Where(name => name[0] != '.')
            .Order(StringComparer.Ordinal);
    }

    /// <summary>Throws if the file cannot be opened as what its name says.</summary>
    public static List<ITableSource> SourcesIn(InputFile file)
    {
        if (file.IsParquet)
            return [new ParquetSource(file)];
        if (!file.IsWorkbook)
            return [new CsvSource(file)];

        // Exports that are called .xls are often a newer workbook, or plain text.
        byte[] mark = FirstBytes(file);
        bool isCalledOld = file.Name.EndsWith(".xls", StringComparison.OrdinalIgnoreCase);
        if (mark.SequenceEqual(OldWorkbookMark))
        {
            return Sheets(file, OldSheetSource.SheetsOf(file), (sheet, table) =>
                new OldSheetSource(file, sheet, table)
            );
        }

        if (isCalledOld && !mark.SequenceEqual(ZipMark))
            return [new CsvSource(file)];
        return Sheets(file, SheetSource.SheetsOf(file), (sheet, table) => new SheetSource(file, sheet, table));
    }

    private static string FullFolder(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    private static IEnumerable<string> FilesAt(string path)
    {
        if (Directory.Exists(path))
        {
            return Directory
                .EnumerateFiles(path)
                .Where(file => !InputFile.At(file).IsHidden)
                .Order(StringComparer.Ordinal);
        }

        if (!File.Exists(path))
            throw new InputException(path, "there is no such folder or file.");
        return [path];
    }

    private static byte[] FirstBytes(InputFile file)
    {
        using Stream stream = file.Open();
        byte[] bytes = new byte[ZipMark.Length];
        stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return bytes;
    }

    /// <summary>
    /// A workbook that is named after a table holds it on the sheet of that name, or else on its first.
    /// </summary>
    private static List<ITableSource> Sheets(
        InputFile workbook,
        List<string> sheets,
        Func<string, string, ITableSource> open
    )
    {
        string? main = null;
        if (KnownTable.IsNamed(workbook.Stem))
            main = sheets.Find(sheet => Column.Normalize(sheet) == workbook.Stem) ?? sheets.FirstOrDefault();
        return [.. sheets.Select(sheet => open(sheet, sheet == main ? workbook.Stem : Column.Normalize(sheet)))];
    }
}

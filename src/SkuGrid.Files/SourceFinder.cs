using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>Decides by their names which files and sheets hold a table, and warns of those that nearly do.</summary>
internal static class SourceFinder
{
    /// <summary>
    /// The files of a folder that may hold a table; or the one file named, if it is a workbook or a table.
    /// </summary>
    public static InputFile[] FilesIn(string folder)
    {
        if (Directory.Exists(folder))
        {
            IEnumerable<string> paths = Directory.EnumerateFiles(folder).Order(StringComparer.Ordinal);
            return [.. paths.Select(InputFile.At).Where(file => file.IsWorkbook || KnownTable.Resembles(file.Stem))];
        }

        if (!File.Exists(folder))
            throw new InputException(folder, "there is no such folder.");

        InputFile only = InputFile.At(folder);
        if (!MayHoldTables(only))
        {
            throw new InputException(
                folder,
                "this file is not named after a table, such as sales.csv. "
                    + "Rename it, or give the folder that holds the tables."
            );
        }

        return [only];
    }

    public static bool MayHoldTables(InputFile file) => file.IsWorkbook || (file.IsText && IsNamedAfterTable(file));

    /// <summary>Why a file is passed over, where its name suggests that it was meant to be read; else null.</summary>
    public static string? NearMiss(InputFile file)
    {
        if (MayHoldTables(file))
            return null;
        if (file.IsText)
            return NotNamedAfterTable(file.Name);
        if (IsNamedAfterTable(file))
            return $"{file.Name} was not read. Tables are read from .csv, .tsv, .txt, .csv.gz and .xlsx files.";
        return null;
    }

    /// <summary>A file that cannot be opened is a problem if it is named after a table, and else a warning.</summary>
    public static List<ITableSource> SourcesIn(IEnumerable<InputFile> files, ReadContext context)
    {
        List<ITableSource> sources = [];
        foreach (InputFile file in files)
        {
            try
            {
                sources.AddRange(SourcesIn(file, context.Input.Warnings));
            }
            catch (InputException error)
            {
                if (IsNamedAfterTable(file))
                    context.Problems.AddRange(error.Problems);
                else
                    context.Input.Warnings.Add($"{error.Message} It was passed over.");
            }
        }

        return sources;
    }

    private static List<ITableSource> SourcesIn(InputFile file, List<string> warnings)
    {
        if (file.IsWorkbook)
            return IsNamedAfterTable(file) ? SheetOfOneTable(file, warnings) : SheetsNamedAfterTables(file, warnings);
        if (MayHoldTables(file))
            return [new CsvSource(file)];
        if (NearMiss(file) is { } warning)
            warnings.Add(warning);
        return [];
    }

    /// <summary>
    /// A workbook that is named after a table holds it on the sheet of that name, or else on its first.
    /// </summary>
    private static List<ITableSource> SheetOfOneTable(InputFile workbook, List<string> warnings)
    {
        List<string> sheets = SheetSource.SheetsOf(workbook);
        if (sheets.Count == 0)
            return [];

        string chosen = sheets.Find(sheet => Column.Normalize(sheet) == workbook.Stem) ?? sheets[0];
        foreach (string sheet in sheets.Except([chosen]).Where(ResemblesTable))
        {
            warnings.Add(
                $"{workbook.Name}, sheet {sheet} was not read, "
                    + "since a workbook that is named after a table holds only that one."
            );
        }

        return [new SheetSource(workbook, chosen, workbook.Stem)];
    }

    private static List<ITableSource> SheetsNamedAfterTables(InputFile workbook, List<string> warnings)
    {
        List<string> sheets = SheetSource.SheetsOf(workbook);
        List<string> chosen = sheets.FindAll(sheet => KnownTable.IsNamed(Column.Normalize(sheet)));
        bool workbookIsNearMiss = chosen.Count == 0 && KnownTable.Resembles(workbook.Stem);
        foreach (string sheet in sheets.Except(chosen))
        {
            if (workbookIsNearMiss || ResemblesTable(sheet))
                warnings.Add(NotNamedAfterTable($"{workbook.Name}, sheet {sheet}"));
        }

        return [.. chosen.Select(sheet => new SheetSource(workbook, sheet, Column.Normalize(sheet)))];
    }

    private static bool IsNamedAfterTable(InputFile file) => KnownTable.IsNamed(file.Stem);

    private static bool ResemblesTable(string sheet) => KnownTable.Resembles(Column.Normalize(sheet));

    private static string NotNamedAfterTable(string source) =>
        $"{source} was not read, since it is not named after a table: {string.Join(", ", KnownTable.Names)}.";
}

using SkuGrid.Files;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Time;
using static System.FormattableString;

namespace SkuGrid.Cli;

/// <summary>The report of <c>check</c>, in words.</summary>
internal static class CheckSummary
{
    public static void Write(TextWriter writer, CheckReport report)
    {
        foreach (string line in Lines(report))
            writer.WriteLine(Terminal.Printable(line));
    }

    private static IEnumerable<string> Lines(CheckReport report)
    {
        foreach (string line in report.Tables.SelectMany(LinesOfTable))
            yield return line;
        yield return Contents(report);
        foreach (string note in report.Notes)
            yield return $"note: {note}";
        foreach (string warning in report.Warnings)
            yield return $"warning: {warning}";
        foreach (CheckFinding problem in report.Problems)
            yield return $"error: {new Place(problem.File, problem.Line, problem.Column)}: {problem.Cause}";
        yield return Verdict(report.Problems.Count);
    }

    private static IEnumerable<string> LinesOfTable(TableReading table)
    {
        string rows = Invariant($"{table.Rows:N0} row(s) of {table.Table}");
        if (table.Layout is { } layout)
            rows += $" ({layout})";
        yield return Invariant($"{table.File}: {rows}, as {table.Format}, with the header on line {table.HeaderLine}");
        yield return "  columns: " + string.Join(", ", table.Columns.Select(pair => FoundUnder(pair.Key, pair.Value)));
        if (table.Unused.Count > 0)
            yield return "  not used: " + string.Join(", ", table.Unused);
    }

    private static string FoundUnder(string column, string header) =>
        column == header ? column : $"{column} from '{header}'";

    private static string Contents(CheckReport report)
    {
        string text = Invariant($"{report.Skus:N0} SKU(s)");
        if (report.FirstSale is not null)
            text += Invariant($", with sales from {report.FirstSale:yyyy-MM-dd} to {report.LastSale:yyyy-MM-dd}");
        if (report.Period is { } kind)
        {
            string period = Choices<PeriodKind>.Name(kind);
            text += Invariant($". SkuGrid would plan the {period} of {report.Date:yyyy-MM-dd}");
        }

        return text + ".";
    }

    private static string Verdict(int problems) =>
        problems switch
        {
            0 => "No problems.",
            < FolderCheck.MaxProblems => Invariant($"{problems:N0} problem(s)."),
            _ => Invariant($"Stopped after {FolderCheck.MaxProblems:N0} problems."),
        };
}

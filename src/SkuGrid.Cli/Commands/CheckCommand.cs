using System.CommandLine;
using SkuGrid.Files;
using SkuGrid.Planning;
using SkuGrid.Storage;
using static System.FormattableString;

namespace SkuGrid.Cli;

internal sealed class CheckCommand : Command
{
    private const int MaxProblems = 1000;

    public CheckCommand(Terminal terminal)
        : base("check", "Say how each file of a folder is read, and list its problems. Nothing is changed.")
    {
        (var folder, Option<DateOnly?> date, Option<bool> json) = (new FolderOptions(this), CommonOptions.Date("--date", "The period that would be planned."), CommonOptions.Json());
        Add(date);
        Add(json);
        SetAction(parsed =>
        {
            Report report = Check(folder.Path(parsed), folder.ReadOptions(parsed) with { MaxProblems = MaxProblems }, new(folder.Period(parsed), parsed.GetValue(date)));
            if (parsed.GetValue(json))
                terminal.WriteJson(report);
            else
                Lines(report).Select(Terminal.Printable).ToList().ForEach(terminal.Results.WriteLine);
            return report.Problems.Count == 0 ? ExitCode.Done : ExitCode.BadInput;
        });
    }

    private static Report Check(string folder, ReadOptions options, PlanOptions plan)
    {
        (IReadOnlyList<TableReading> tables, Input input, IReadOnlyList<Problem> problems) = InputReader.Inspect(InputReader.FilesIn(folder), options);
        (PeriodKind? period, DateOnly? date) = (null, null);
        try
        {
            if (problems.Count == 0 && input.Items.Count == 0 && input.Defaults.Given != RequiredSettings.All)
                input.Warnings.Add("There are no items, so this folder can only add to a store that has them." + Input.DefaultsHint);
            else if (problems.Count == 0 && input.SalesDates.Count < 2 && plan.Period is null)
                input.ItemsAfter(_ => null);
            else if (problems.Count == 0 && Intake.CheckForNewStore(input, plan) is var (calendar, planned))
                (period, date) = (calendar.Kind, calendar.Start(planned));
        }
        catch (InputException error)
        {
            problems = error.Problems;
        }

        string[] read = [.. tables.Select(table => table.File).Concat(problems.Select(problem => problem.Place.File))];
        string[] others = Directory.Exists(folder)
            ? [.. Directory.EnumerateFiles(folder).Select(path => Path.GetFileName(path)).Where(name => !read.Any(file => file == name || file.StartsWith(name + ",", StringComparison.Ordinal))).Order(StringComparer.Ordinal)]
            : [];
        return new(
            tables, others, input.Named().Count, input.SalesDates.Count > 0 ? input.SalesDates.Min : null, input.SalesDates.Count > 0 ? input.SalesDates.Max : null, period, date, input.Warnings,
            [.. problems.Select(problem => new Finding(problem.Place.File, problem.Place.Line, problem.Place.Column, problem.Cause))]);
    }

    private static IEnumerable<string> Lines(Report report)
    {
        foreach (TableReading table in report.Tables)
        {
            yield return Invariant($"{table.File}: {table.Rows:N0} row(s) of {table.Table}, as {table.Format}, with the header on line {table.HeaderLine}");
            yield return "  columns: " + string.Join(", ", table.Columns.Select(column => column.Key == column.Value ? column.Key : $"{column.Key} from '{column.Value}'"));
            if (table.Unused.Count > 0)
                yield return "  not used: " + string.Join(", ", table.Unused.Take(20));
        }

        if (report.OtherFiles.Count > 0)
            yield return "Not read, since they are not named after a table: " + string.Join(", ", report.OtherFiles.Take(20));
        yield return Invariant($"{report.Skus:N0} SKU(s)") + (report.FirstSale is null ? "" : Invariant($", with sales from {report.FirstSale:yyyy-MM-dd} to {report.LastSale:yyyy-MM-dd}"))
            + (report.Period is { } kind ? Invariant($". A new store would plan the {Choices<PeriodKind>.Name(kind)} of {report.Date:yyyy-MM-dd}.") : ".");
        foreach (string line in report.Warnings.Select(warning => "warning: " + warning).Concat(report.Problems.Select(each => $"error: {new Place(each.File, each.Line, each.Column)}: {each.Cause}")))
            yield return line;
        yield return report.Problems.Count switch { 0 => "No problems.", < MaxProblems and var count => Invariant($"{count:N0} problem(s)."), _ => Invariant($"Stopped after {MaxProblems:N0} problems.") };
    }

    private sealed record Finding(string File, int Line, string? Column, string Cause);

    private sealed record Report(
        IReadOnlyList<TableReading> Tables, IReadOnlyList<string> OtherFiles, int Skus, DateOnly? FirstSale, DateOnly? LastSale, PeriodKind? Period, DateOnly? Date, IReadOnlyList<string> Warnings, IReadOnlyList<Finding> Problems);
}

using SkuGrid.Files;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Time;

namespace SkuGrid.Cli;

/// <summary>What <c>check</c> found. With --json it is printed as it is, so its properties are a contract.</summary>
internal sealed record CheckReport(
    IReadOnlyList<TableReading> Tables,
    IReadOnlyList<string> OtherFiles,
    int Skus,
    DateOnly? FirstSale,
    DateOnly? LastSale,
    PeriodKind? Period,
    DateOnly? Date,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<CheckFinding> Problems
);

internal sealed record CheckFinding(string File, int Line, string? Column, string Cause)
{
    public static CheckFinding Of(Problem problem) =>
        new(problem.Place.File, problem.Place.Line, problem.Place.Column, problem.Cause);
}

/// <summary>Reads a folder, and checks it as a new store would, without changing anything.</summary>
internal static class FolderCheck
{
    public const int MaxProblems = 1000;

    public static CheckReport Run(FolderRequest folder, DateOnly? date)
    {
        ReadOptions options = folder.ReadOptions() with { MaxProblems = MaxProblems };
        Inspection inspection = InputReader.Inspect(SourceFinder.FilesIn(folder.Path), options);
        Input input = inspection.Input;
        IReadOnlyList<Problem> problems = inspection.Problems;
        FirstPlan? firstPlan = null;
        try
        {
            if (problems.Count == 0)
                firstPlan = CheckForNewStore(input, new PlanOptions(folder.Period, date));
        }
        catch (InputException error)
        {
            problems = error.Problems;
        }

        bool hasSales = input.SalesDates.Count > 0;
        return new(
            inspection.Tables,
            OtherFiles(folder.Path, inspection.Tables, problems),
            Skus: input.Named().Count,
            FirstSale: hasSales ? input.SalesDates.Min : null,
            LastSale: hasSales ? input.SalesDates.Max : null,
            firstPlan?.Period,
            firstPlan?.Date,
            input.Warnings,
            [.. problems.Select(CheckFinding.Of)]
        );
    }

    /// <summary>The period that a new store would plan; null if the input alone does not settle one.</summary>
    private static FirstPlan? CheckForNewStore(Input input, PlanOptions options)
    {
        if (input.Items.Count == 0 && input.Defaults.Given != RequiredSettings.All)
        {
            input.Warnings.Add(
                "There are no items, so this folder can only add to a store that has them." + Input.DefaultsHint
            );
            return null;
        }

        // One date does not show the length of a period, but the items can still be checked.
        if (input.SalesDates.Count < 2 && options.Period is null)
        {
            ItemEdits.ItemsAfter(input, stored: _ => null);
            return null;
        }

        (PeriodCalendar calendar, Period planned) = NewStore.Check(input, options);
        return new(calendar.Kind, calendar.Start(planned));
    }

    /// <summary>The files of the folder that no table and no problem comes from.</summary>
    private static string[] OtherFiles(
        string folder,
        IReadOnlyList<TableReading> tables,
        IReadOnlyList<Problem> problems
    )
    {
        if (!Directory.Exists(folder))
            return [];

        string[] sources = [.. tables.Select(table => table.File), .. problems.Select(problem => problem.Place.File)];
        IEnumerable<string> names = Directory.EnumerateFiles(folder).Select(path => Path.GetFileName(path));
        IEnumerable<string> others = names.Where(name => !sources.Any(source => IsFileOrItsSheet(source, name)));
        return [.. others.Order(StringComparer.Ordinal)];
    }

    // A sheet is named as in "shop.xlsx, sheet sales".
    private static bool IsFileOrItsSheet(string source, string fileName) =>
        source == fileName || source.StartsWith(fileName + ",", StringComparison.Ordinal);

    private sealed record FirstPlan(PeriodKind Period, DateOnly Date);
}

using SkuGrid.Files;
using SkuGrid.Planning.Doubting;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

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
    IReadOnlyList<CheckFinding> Problems,
    IReadOnlyList<string> Notes
);

internal sealed record CheckFinding(string File, int Line, string? Column, string Cause)
{
    public static CheckFinding Of(Problem problem) =>
        new(problem.Place.File, problem.Place.Line, problem.Place.Column, problem.Cause);
}

/// <summary>Reads an input, and checks it as a store would, without changing anything.</summary>
internal static class FolderCheck
{
    public const int MaxProblems = 1000;

    /// <summary>Against a new store.</summary>
    public static CheckReport Run(FolderRequest folder, DateOnly? date)
    {
        Inspection inspection = InputReader.Inspect(folder.Paths, folder.Options with { MaxProblems = MaxProblems });
        try
        {
            bool isRead = inspection.Problems.Count == 0;
            return Report(inspection, isRead ? CheckForNewStore(inspection.Input, new(folder.Period, date)) : null);
        }
        catch (InputException error)
        {
            return Report(inspection with { Problems = error.Problems }, next: null);
        }
    }

    public static async Task<CheckReport> RunAsync(
        FolderRequest folder,
        DateOnly? date,
        string store,
        CancellationToken cancellation
    )
    {
        await using Database database = Database.At(store);
        if (!database.MayExist)
            throw new InputException("--store", "there is no such store. Leave it out to check for a new one.");

        await database.OpenAsync(asNode: false, cancellation);
        ReadOptions options = folder.Options.With(await database.ReadAsync(ReadingRows.ReadingsAsync, cancellation));
        Inspection inspection = InputReader.Inspect(folder.Paths, options with { MaxProblems = MaxProblems });
        if (inspection.Problems.Count > 0)
            return Report(inspection, next: null);

        try
        {
            IntakeResult trial = await Intake.TryAsync(database, inspection.Input, new(folder.Period, date));
            return Report(
                inspection,
                trial is { Calendar: { } calendar, Period: { } period } ? new(calendar, period) : null
            );
        }
        catch (InputException error)
        {
            return Report(inspection with { Problems = error.Problems }, next: null);
        }
    }

    /// <summary>The period that a new store would plan; null if the input alone does not settle one.</summary>
    private static NextPlan? CheckForNewStore(Input input, PlanOptions options)
    {
        SupplierBook suppliers = SupplierRules.After(input, SupplierBook.Empty);
        if (!ItemEdits.CanCreateAny(input, suppliers))
        {
            input.Warnings.Add(
                $"There are no lead times, so this can only add to a store that has them. {ItemEdits.LeadTimeHint}"
            );
            return null;
        }

        // One date does not show the length of a period, but the items can still be checked.
        if (input.SalesDates.Count < 2 && options.Period is null)
        {
            ItemEdits.ItemsAfter(input, stored: _ => null, suppliers, calendar: null);
            if (input.SalesDates.Count == 1)
                input.Warnings.Add("The sales have one date, so a new store needs --period to take them.");
            return null;
        }

        NewStore store = NewStore.Check(input, options);
        return new(store.Calendar, store.Doubt(input, options));
    }

    private static CheckReport Report(Inspection inspection, NextPlan? next)
    {
        Input input = inspection.Input;
        if (next is not null)
            SalesLeaps.Warn(input, next.Calendar, next.Period);

        bool hasSales = input.SalesDates.Count > 0;
        return new(
            inspection.Tables,
            inspection.NotRead,
            Skus: input.Named().Count,
            FirstSale: hasSales ? input.SalesDates.Min : null,
            LastSale: hasSales ? input.SalesDates.Max : null,
            next?.Calendar.Kind,
            next?.Calendar.Start(next.Period),
            [.. input.Warnings.Distinct()],
            [.. inspection.Problems.Select(CheckFinding.Of)],
            [.. input.Notes.Distinct()]
        );
    }

    private sealed record NextPlan(PeriodCalendar Calendar, Period Period);
}

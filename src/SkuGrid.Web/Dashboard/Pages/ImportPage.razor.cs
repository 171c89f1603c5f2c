using SkuGrid.Files;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;
using SkuGrid.Web.Dashboard.Parts;

namespace SkuGrid.Web.Dashboard.Pages;

/// <summary>Takes dropped files, shows how they were read, and stores and plans them once that is confirmed.</summary>
public partial class ImportPage
{
    private readonly Dictionary<string, string> form = [];
    private readonly ChosenColumns chosen = new();
    private readonly SemaphoreSlim fetchTurns = new(1);
    private Inspection? report;
    private PendingPlan? pending;
    private Task importing = Task.CompletedTask;
    private int fetchesUnderWay;
    private int latestInspection;

    private static IEnumerable<FieldOption> PeriodKinds => FieldOption.OfEnum<PeriodKind>("From the dates");

    private static IEnumerable<FieldOption> DateOrders => FieldOption.OfEnum<DateOrder>("From the files");

    private static IEnumerable<FieldOption> DecimalMarks => FieldOption.OfEnum<DecimalMark>("From the files");

    private static IEnumerable<FieldOption> NegativeKinds => FieldOption.OfEnum<Negatives>("From the files");

    private static IEnumerable<FieldOption> UncountedKinds => FieldOption.OfEnum<Uncounted>("As before");

    private static IEnumerable<FieldOption> OverlapKinds => FieldOption.OfEnum<Overlap>("From the files");

    private static IEnumerable<FieldOption> Memories => [new("", "Nothing"), new("yes", "How such files were read")];

    private Drops Drops => field ??= new Drops(Browser);

    private string Progress => importing.IsCompleted ? "Reading…" : "Importing. This goes on if you leave the page.";

    internal override Task LoadAsync() => Task.CompletedTask;

    /// <inheritdoc/>
    protected override void OnInitialized() => Leaving.Register(DiscardFilesAfterImport);

    private string Kilobytes(DroppedFile file) => Shop.Units((double)file.Size / ApiLimits.Kilobyte);

    private static string Verdict(Inspection inspection)
    {
        if (inspection.Problems.Count > 0)
            return "To settle first";

        return inspection.Input.Warnings.Count > 0 ? "Doubts about the data" : "Ready to plan";
    }

    // On this page a column is chosen above its first rows, and the lead time has a box of its own.
    private static string ProblemText(Problem problem)
    {
        if (problem.Cause.Contains(ItemEdits.LeadTimeHint, StringComparison.Ordinal))
            return "Give a lead time in the box above: the time from order to delivery, such as 7d.";

        int hint = problem.Cause.IndexOf(TableHeader.MappingHint, StringComparison.Ordinal);
        return Show.Problem(hint < 0 ? problem : problem with { Cause = problem.Cause[..hint] + "Choose it below." });
    }

    private string HowRead(Inspection inspection, FirstRows first)
    {
        TableReading[] tables = [.. inspection.Tables.Where(table => table.File == first.File)];
        if (tables.Length == 0)
            return "not recognised. To have it read, choose its table beside its name above.";

        IEnumerable<string> rows = tables.Select(table => $"{Shop.Counted(table.Rows, "row")} of {table.Table}");
        return $"{string.Join(" and ", rows)}, as {tables[0].Format}, with the header on line {tables[0].HeaderLine}.";
    }

    private string SkusRead(Input input, PendingPlan plan)
    {
        int named = input.Named().Count;
        return named == 0
            ? "The files are ready."
            : $"The files are about {Shop.Counted(named, "SKU")}, of which {Shop.Units(plan.NewSkus)} new.";
    }

    private static string? SalesRange(Input input, PeriodCalendar calendar)
    {
        if (input.SalesDates.Count == 0)
            return null;

        string first = Show.Date(input.SalesDates.Min);
        string last = Show.Date(input.SalesDates.Max);
        return $"The sales run from {first} to {last}, and are counted by the {calendar.Noun()}.";
    }

    private static string? ReplanWarning(PendingPlan plan) =>
        plan.IsReplan
            ? "That period is then planned again. Your own quantities stay, and so do the orders that are approved or marked as sent."
            : null;

    private void DiscardFilesAfterImport() => importing.ContinueWith(_ => Drops.Discard(), TaskScheduler.Default);

    private async Task AddAsync()
    {
        fetchesUnderWay++;
        await TryInTurnAsync(fetchTurns, FetchAsync);
        IReadOnlyList<string> fetchErrors = Errors;
        fetchesUnderWay--;

        // The files are read once the last drop is in, so that nothing can be confirmed without it.
        if (fetchesUnderWay == 0 && !Leaving.IsCancellationRequested)
            await InspectAsync();
        Errors = [.. fetchErrors.Union(Errors)];
    }

    private async Task FetchAsync()
    {
        await Desk.RequireAsync(Role.Planner);
        await Drops.FetchAsync(Leaving);
    }

    private Task RemoveAsync(DroppedFile file)
    {
        Drops.Remove(file);
        return ChooseTableAsync(file);
    }

    // Another table has other columns.
    private Task ChooseTableAsync(DroppedFile file)
    {
        chosen.Forget(file.Name);
        return InspectAsync();
    }

    private ImportRequest Request() =>
        ImportRequest.Of(Drops.Files, Typed.WithPoints(form, Shop.Format), chosen.Mappings, Time);

    private async Task InspectAsync()
    {
        report = null;
        pending = null;
        latestInspection++;
        int inspection = latestInspection;
        await TryAsync(() => PreviewAsync(inspection));
    }

    private async Task PreviewAsync(int inspection)
    {
        if (Drops.Files.Count == 0)
            return;

        StateHasChanged();
        ImportRequest request = Request();
        ImportPreview preview = await Importer.InspectAsync(request.Files, request.Read, request.Plan);
        Run? latestRun = await ReadAsync(RunLookup.LatestAsync);

        // The files or options changed meanwhile, and a later inspection speaks for them.
        if (inspection != latestInspection)
            return;

        pending = PendingPlan.Of(preview.Trial, latestRun);
        report = preview.Inspection;
    }

    private async Task ImportAsync()
    {
        if (Busy)
            return;

        bool imported = await TryAsync(StartImport);
        if (imported && !Leaving.IsCancellationRequested)
            Navigation.NavigateTo("/");
    }

    private Task StartImport()
    {
        ImportRequest request = Request();
        PlanOptions plan = request.Plan with { Replan = pending is { IsReplan: true } };
        importing = Importer.ImportAsync(request.Files, request.Read, plan);
        return importing;
    }

    /// <summary>The plan that confirming the import would start.</summary>
    private sealed record PendingPlan(PeriodCalendar Calendar, DateOnly Date, bool IsReplan, int NewSkus)
    {
        public string PeriodName => Show.Period(Calendar, Date);

        public static PendingPlan? Of(IntakeResult? trial, Run? latestRun)
        {
            if (trial is not { Calendar: { } calendar, Period: { } period })
                return null;

            bool isReplan = period == latestRun?.Period;
            return new PendingPlan(calendar, calendar.Start(period), isReplan, trial.Added);
        }
    }
}

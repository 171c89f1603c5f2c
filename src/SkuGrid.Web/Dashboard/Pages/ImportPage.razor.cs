using SkuGrid.Files;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;
using SkuGrid.Web.Dashboard.Parts;

namespace SkuGrid.Web.Dashboard.Pages;

/// <summary>Takes dropped files, shows how they were read, and stores and plans them once that is confirmed.</summary>
public partial class ImportPage
{
    private readonly Dictionary<string, string> form = [];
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

    private Drops Drops => field ??= new Drops(Browser);

    private bool OptionsAreOpen => report is { Problems.Count: > 0 } || form.Count > 0;

    private string Progress => importing.IsCompleted ? "Reading…" : "Importing. This goes on if you leave the page.";

    internal override Task LoadAsync() => Task.CompletedTask;

    /// <inheritdoc/>
    protected override void OnInitialized() => Leaving.Register(DiscardFilesAfterImport);

    private static string Kilobytes(DroppedFile file) => Show.Units((double)file.Size / ApiLimits.Kilobyte);

    private static string UsedColumns(TableReading table) =>
        string.Join(", ", table.Columns.Select(column => ColumnSource(column.Key, column.Value)));

    private static string ColumnSource(string column, string header) =>
        column == header ? column : $"{column} from “{header}”";

    private static string? UnusedColumns(TableReading table) =>
        table.Unused.Count > 0 ? $"Not used: {string.Join(", ", table.Unused)}." : null;

    private static string? SalesRange(Input input, PeriodCalendar calendar)
    {
        if (input.SalesDates.Count == 0)
            return null;

        string first = Show.Date(input.SalesDates.Min);
        string last = Show.Date(input.SalesDates.Max);
        return $"The sales run from {first} to {last}, and are counted by the {calendar.Noun()}.";
    }

    private static string? ReplanWarning(PendingPlan plan) =>
        plan.IsReplan ? "That period was already planned: its orders will be replaced, and your overrides kept." : null;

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
        return InspectAsync();
    }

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
        ImportRequest request = ImportRequest.Of(Drops.Files, form, Time);
        ImportPreview preview = await Desk.InspectAsync(request.Files, request.Read, request.Plan);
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
        ImportRequest request = ImportRequest.Of(Drops.Files, form, Time);
        PlanOptions plan = request.Plan with { Replan = pending is { IsReplan: true } };
        importing = Desk.ImportAsync(request.Files, request.Read, plan);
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

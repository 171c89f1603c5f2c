using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Time;

namespace SkuGrid.Files;

/// <summary>Reads the tables of an input, and refuses the whole of it if any cell is bad.</summary>
/// <remarks>
/// <see cref="SourceSelection"/> makes a <see cref="SourcePlan"/> for each file or sheet that holds a
/// <see cref="KnownTable"/>. <see cref="SourceReader"/> reads each into a part, and <see cref="InputJoin"/> joins the
/// parts.
/// </remarks>
internal static class InputReader
{
    public static IEnumerable<string> TableNames => KnownTable.Names;

    public static Input ReadFolder(string folder, ReadOptions options) => Accept(Inspect([folder], options));

    public static Input Read(ITableSource source, ReadOptions options) =>
        Accept(Inspect(options, selection => selection.AddAlone(source)));

    /// <summary>Reads the files that are named, and those in the folders that are.</summary>
    public static Inspection Inspect(IReadOnlyList<string> paths, ReadOptions options, ReportProgress? progress = null)
    {
        InputFile[] files = SourceFinder.FilesIn(paths);
        Inspection inspection = Inspect(progress is null ? files : ReadingMeter.Watch(files, progress), options);
        inspection.Input.Notes.AddRange(NoteOnFolders(paths));
        return inspection;
    }

    /// <summary>Reads as much as can be read, and lists the problems instead of throwing them.</summary>
    public static Inspection Inspect(IReadOnlyCollection<InputFile> files, ReadOptions options) =>
        Inspect(options, selection => selection.AddFiles(files));

    /// <summary>The input that was read, with the summary among its notes; throws if it has any problem.</summary>
    public static Input Accept(Inspection inspection)
    {
        InputException.ThrowIfAny(inspection.Problems);
        inspection.Input.Notes.InsertRange(0, inspection.Summary);
        return inspection.Input;
    }

    public static IEnumerable<string> NoteOnFolders(IReadOnlyList<string> paths) =>
        SourceFinder.FoldersIn(paths).ToArray() is { Length: > 0 } folders
            ? [$"Folders are read only if they are named, and these were not: {string.Join(", ", folders)}."]
            : [];

    public static InputException NoTables() =>
        new("input", $"there is none of these tables: {string.Join(", ", TableNames)}.");

    private static Inspection Inspect(ReadOptions options, Action<SourceSelection> addSources)
    {
        var input = new Input
        {
            Defaults = options.Defaults,
            Today = options.Today,
            Country = options.Country,
        };
        List<Problem> problems = [];
        var selection = new SourceSelection(options, input, problems);
        addSources(selection);
        List<SourcePlan> plans = selection.Finish();
        if (plans.Count == 0 && problems.Count == 0)
            ReportNoTables(input, problems);

        var reader = new SourceReader(options, input, problems, selection.Chosen);
        foreach (KnownTable table in KnownTable.All)
            reader.ReadAll(table, plans.FindAll(plan => plan.Table == table));

        reader.Units.Finish(input);
        List<string> summary = ReadingReport.Describe(plans, reader.Readings, input);
        ReadingReport.DoubtDamagedCodes(input);
        OldCounts.Review(plans, input);
        if (problems.Count == 0)
            problems.AddRange(ReadingReport.IdleOptions(options, plans, reader.Readings));
        else if (LacksLeadTime(options, plans))
            problems.Insert(0, new(new("lead time"), $"nothing gives one. {ItemEdits.LeadTimeHint}"));
        IEnumerable<FirstRows> ofUnknown = selection.Unknown.Select(sample => FirstRows.Of(sample, headers: []));
        return new(reader.Readings, input, problems)
        {
            NotRead = selection.NotRead,
            Summary = summary,
            FirstRows = [.. reader.FirstRowsRead(), .. ofUnknown],
        };
    }

    // It would be the next refusal, and is better said with the others.
    private static bool LacksLeadTime(ReadOptions options, List<SourcePlan> plans) =>
        options is { StoreIsNew: true, Defaults.LeadTime: null }
        && plans.Count > 0
        && !plans.Exists(plan => plan.Table == KnownTable.Items);

    private static void ReportNoTables(Input input, List<Problem> problems)
    {
        // The messages so far say why files were passed over, which is now the cause of a refusal.
        problems.AddRange(input.Warnings.Concat(input.Notes).Select(message => new Problem(new("input"), message)));
        problems.AddRange(NoTables().Problems);
        input.Warnings.Clear();
        input.Notes.Clear();
    }
}

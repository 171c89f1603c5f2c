using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>Decides which table each file and sheet of an input holds, and says why any is not read.</summary>
/// <param name="options">The user's.</param>
/// <param name="input">Takes the warnings and notes.</param>
/// <param name="problems">Takes what stops a file that must be read.</param>
internal sealed class SourceSelection(ReadOptions options, Input input, List<Problem> problems)
{
    private readonly List<SourcePlan> plans = [];
    private readonly List<TableSample> unknown = [];
    private bool isOneTable;

    public List<string> NotRead { get; } = [];

    /// <summary>Those of them that have a header, but were not recognised.</summary>
    public IReadOnlyList<TableSample> Unknown => unknown;

    /// <summary>The tables that the user has named, for the store to remember.</summary>
    public Dictionary<TableSample, KnownTable> Chosen { get; } = [];

    public void AddFiles(IReadOnlyCollection<InputFile> files)
    {
        InputFile[] others = [.. files.Where(file => !file.IsTabular)];
        NotRead.AddRange(others.Select(file => file.Name));
        if (others.Length > 0)
        {
            List<string> messages = others.Any(file => KnownTable.IsNamed(file.Stem)) ? input.Warnings : input.Notes;
            string names = string.Join(", ", others.Select(file => file.Name));
            messages.Add($"Not read, since they are not CSV, Excel or Parquet: {names}.");
        }

        foreach (InputFile file in files.Where(file => file.IsTabular))
            Guarded(file.Name, file.Stem, () => SourceFinder.SourcesIn(file).ForEach(Add));
    }

    /// <summary>Adds a source that was sent as one table, and is to change no other.</summary>
    public void AddAlone(ITableSource source)
    {
        isOneTable = true;
        Add(source);
    }

    /// <summary>The plans, once all sources have been added.</summary>
    public List<SourcePlan> Finish()
    {
        foreach (SourcePlan plan in plans.ToArray())
        {
            if (WhyNotBesideOthers(plan) is not { } reason)
                continue;
            plans.Remove(plan);
            PassOver(plan.Sample.Name, reason);
        }

        // With nothing else to go on, the likeliest file is read as sales, which says what it lacks.
        bool needsSales =
            plans.Count == 0
            || (options.StoreIsNew && !plans.Exists(plan => plan.IsPlain || plan.Table == KnownTable.Sales));
        TableSample? likeliest = unknown
            .Where(sample => !TableRecognition.IsCalledOtherwise(sample.Name))
            .MaxBy(sample => sample.Rows.Length);
        if (needsSales && problems.Count == 0 && likeliest is { Rows.Length: > 0 } && AsSales(likeliest) is { } sales)
        {
            unknown.Remove(likeliest);
            plans.Add(sales);
        }

        foreach (TableSample sample in unknown)
            PassOver(sample.Name, WhyUnknown(sample));
        return [.. plans, .. plans.SelectMany(SecondUses)];
    }

    public void PassOver(string name, string reason)
    {
        NotRead.Add(name);
        input.Warnings.Add($"{name} was not read, since {reason}");
    }

    private static string WhyUnknown(TableSample sample)
    {
        string headers = string.Join(", ", sample.Names.Where(name => name.Length > 0).Take(Limits.HeadersShown));
        return $"it was not recognised as a table. Its header has: {headers}. If it is one, "
            + "say which, as in --table stock=FILE.";
    }

    // One that has all the columns of sales was left unrecognised for a reason.
    private SourcePlan? AsSales(TableSample sample)
    {
        var plan = SourcePlan.Of(KnownTable.Sales, sample, layout: null, isPlain: false, OptionsFor(sample));
        return plan.RequiredColumns().All(plan.Assignment.Has) ? null : plan;
    }

    private RememberedOptions Remembered(TableSample sample) => RememberedOptions.For(sample, options);

    private ReadOptions OptionsFor(TableSample sample)
    {
        ColumnMapping[] own =
        [
            .. options.Columns.Where(mapping => mapping.File == sample.Name),
            .. options.Columns.Where(mapping => mapping.File is null),
        ];
        return Remembered(sample).Under(options with { Columns = own });
    }

    private void Add(ITableSource source) => Guarded(source.Name, source.Table, () => Recognise(source));

    private void Guarded(string name, string stem, Action read)
    {
        try
        {
            read();
        }
        catch (InputException error) when (KnownTable.IsNamed(stem) || options.Tables.Any(choice => choice.Names(name)))
        {
            problems.AddRange(error.Problems);
        }
        catch (InputException error)
        {
            NotRead.Add(name);
            input.Warnings.Add($"{error.Message} It was not read.");
        }
    }

    private void Recognise(ITableSource source)
    {
        KnownTable? chosen = options.Tables.FirstOrDefault(choice => choice.Names(source.Name))?.Table;
        KnownTable? named = chosen ?? KnownTable.Called(source.Table);
        TableSample? sample = HeaderSearch.Sample(source, options, input.Warnings.Add);
        if (sample is null)
        {
            if (named is not null)
            {
                throw new InputException([
                    new Problem(new(source.Name, Line: 1, named.Key.Name), "the table is empty, and has no header."),
                ]);
            }

            PassOver(source.Name, "it is empty.");
            return;
        }

        if (TableRecognition.IsOwnOutput(sample) && named is not { TakesOwnOrders: true })
        {
            NotRead.Add(source.Name);
            List<string> messages = named is null ? input.Notes : input.Warnings;
            messages.Add($"{source.Name} was not read, since it is SkuGrid's own output.");
            return;
        }

        if (chosen is not null)
            Chosen[sample] = chosen;
        if (Plan(sample, chosen, named) is { } plan)
            plans.Add(plan);
        else
            unknown.Add(sample);
    }

    private SourcePlan? Plan(TableSample sample, KnownTable? chosen, KnownTable? named)
    {
        ReadOptions own = OptionsFor(sample);
        Layout? layout = sample.Source.IsStrict ? null : Layout.Of(sample.Keys);
        KnownTable? ofLayout = KnownTable.Called(Column.Normalize(layout?.Table ?? ""));

        // Shops call their till receipts "receipts", and a list of the items sold "items".
        bool isMisnamed =
            chosen is null && named is not null && !isOneTable && HoldsSalesAfterAll(named, sample, ofLayout);
        KnownTable? table = isMisnamed ? KnownTable.Sales : named ?? Remembered(sample).Table;
        if (table is null && !(ofLayout == KnownTable.Sales && TableRecognition.IsCalledOtherwise(sample.Name)))
            table = ofLayout ?? TableRecognition.Of(Assignment.Of(sample, own.Columns, layout: null));
        if (table is null)
            return null;

        bool layoutFits = ofLayout == table || (ofLayout is { ListsProducts: true } && table.ListsProducts);
        bool isPlain = table == KnownTable.Called(sample.Source.Table) && !layoutFits;
        return SourcePlan.Of(table, sample, layoutFits ? layout : null, isPlain, own);
    }

    private bool HoldsSalesAfterAll(KnownTable named, TableSample sample, KnownTable? ofLayout)
    {
        if (named != KnownTable.Receipts && named != KnownTable.Items)
            return false;

        var columns = Assignment.Of(sample, options.Columns, layout: null);
        bool hasTakings = SalesColumns
            .Takings.CandidatesIn(sample.Keys)
            .Any(at => sample.Says(at, ["sales", "revenue"]));
        return ofLayout == KnownTable.Sales
            || (hasTakings && columns.Has(Columns.Receipt) && columns.Has(Columns.Date));
    }

    private string? WhyNotBesideOthers(SourcePlan plan)
    {
        SourcePlan[] others = [.. plans.Where(other => other != plan && other.Table == plan.Table)];
        if (plan.IsPlain || Chosen.ContainsKey(plan.Sample))
            return null;
        if (
            TableRecognition.IsCalledACopy(plan.Sample.Name)
            && others.Any(other => !TableRecognition.IsCalledACopy(other.Sample.Name))
        )
        {
            return "it is called a copy. If it is needed, rename it.";
        }

        if (plan.Table == KnownTable.Sales && IsDoubtfulBeside(plan, others))
            return $"it may be an order or a delivery. If it is sales, give --table sales={plan.Sample.Name}.";
        if (Array.Find(others, other => other.IsPlain) is not { } plain || plan.Table == KnownTable.Items)
            return null;

        bool isMoreOfTheSame =
            plan.Layout is not null
            || TableRecognition.IsCalledSales(plan.Sample.Name)
            || plan.Sample.Fingerprint == plain.Sample.Fingerprint;
        if (plan.Table == KnownTable.Sales && isMoreOfTheSame)
            return null;
        bool isSheetOfIt = plan.Sample.Name.Split(", sheet ")[0] == plain.Sample.Name.Split(", sheet ")[0];
        return isSheetOfIt
            ? null
            : $"{plain.Sample.Name} holds the {plan.Table.Name}. To read both, give --table {plan.Table.Name}=FILE.";
    }

    // Dates, codes and quantities alone are also what a buyer's own order has.
    private static bool IsDoubtfulBeside(SourcePlan plan, SourcePlan[] others)
    {
        bool looksLikeAnOrder =
            plan.Assignment.Has(Columns.Supplier) || Column.Words(plan.Sample.Name).Contains("order");
        bool showsSales =
            plan.Layout is not null
            || TableRecognition.IsCalledSales(plan.Sample.Name)
            || plan.Assignment.Has(Columns.Receipt)
            || plan.Assignment.Has(Columns.Time);
        return looksLikeAnOrder
            && !showsSales
            && others.Any(other => other.Sample.Fingerprint != plan.Sample.Fingerprint);
    }

    /// <summary>A stock list often has prices, and a list of products the stock.</summary>
    private IEnumerable<SourcePlan> SecondUses(SourcePlan plan)
    {
        SourcePlan As(KnownTable table) =>
            SourcePlan.Of(table, plan.Sample, plan.Layout, plan.IsPlain, plan.Options) with
            {
                IsBeside = true,
            };

        if (isOneTable)
            return [];
        if (plan.Table == KnownTable.Stock && ItemsTable.DescribesProducts(plan.Assignment))
            return [As(KnownTable.Items)];

        // In a shop's own list of products, a bare "quantity" is the stock.
        bool isExport = !plan.IsPlain || TableRecognition.IsCalledStock(plan.Sample.Name);
        bool hasQuantity = isExport && plan.Sample.Profile(plan.PositionOf(StockColumns.OnHand)).AreNumbers;
        bool showsStock =
            hasQuantity || TableRecognition.ShowsStock(plan.Assignment) || CountsTable.LocationColumns(plan).Length > 0;
        bool isOnlyStock = plan.Table == KnownTable.Items && !plans.Exists(other => other.Table == KnownTable.Stock);
        return showsStock && isOnlyStock ? [As(KnownTable.Stock)] : [];
    }
}

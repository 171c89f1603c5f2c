using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>
/// Reads the sources of an input, table by table, and notes the options that the store is to remember.
/// </summary>
/// <param name="options">The user's.</param>
/// <param name="input">Takes what is read.</param>
/// <param name="problems">Takes what is wrong.</param>
/// <param name="chosen">The tables that the user has named.</param>
internal sealed class SourceReader(
    ReadOptions options,
    Input input,
    List<Problem> problems,
    Dictionary<TableSample, KnownTable> chosen
)
{
    private readonly Dictionary<(TableSample Sample, KnownTable Table), TableHeader> headers = [];

    // The order of day and month that an earlier table showed.
    private DateOrder? shownOrder;

    public UnitBook Units { get; } = new(options.StoredUnits);

    public List<TableReading> Readings { get; } = [];

    public IEnumerable<FirstRows> FirstRowsRead() =>
        headers
            .GroupBy(read => read.Key.Sample, read => read.Value)
            .Select(source => FirstRows.Of(source.Key, [.. source]));

    public void ReadAll(KnownTable table, List<SourcePlan> plans)
    {
        // One file may show the order of day and month for another, so those that fail are tried again afterwards.
        List<(Part Part, ReadContext Context, TableReading Reading)> read = plans.ConvertAll(plan =>
            Read(plan, plan.Options)
        );
        for (int i = 0; i < read.Count; i++)
        {
            if (
                read[i].Context is { Problems.Count: > 0, UsualOrder: null }
                && shownOrder is not null
                && read.Count > 1
            )
            {
                read[i] = Read(plans[i], plans[i].Options);
            }
        }

        foreach ((Part part, ReadContext context, TableReading reading) in read)
        {
            Readings.Add(reading);
            if (reading.Rows == 0 && context.Problems.Count == 0 && part.Plan is { IsPlain: false, IsBeside: false })
                input.Warnings.Add($"{reading.File} has no rows that count. Did the export fail?");
            problems.AddRange(
                context
                    .Problems.Where(problem => !problems.Contains(problem))
                    .Take(options.MaxProblems - problems.Count)
                    .ToArray()
            );
            input.Warnings.AddRange(part.Input.Warnings.Distinct().Except(input.Warnings).ToArray());
            input.Notes.AddRange(part.Input.Notes.Except(input.Notes).ToArray());
            input.Doubts.AddRange(part.Input.Doubts);
        }

        Join(table, read.ConvertAll(each => each.Part));
    }

    private void Join(KnownTable table, List<Part> parts)
    {
        try
        {
            InputJoin.Join(table, parts, input);
        }
        catch (InputException error)
        {
            problems.AddRange(error.Problems);
        }

        if (table != KnownTable.Items)
            return;
        foreach (ItemChange change in input.Items)
        {
            if (change.Alone().PackSize is { } size)
                Units.PackSizes[change.Id.Sku] = size;
        }
    }

    private (Part, ReadContext, TableReading) Read(SourcePlan plan, ReadOptions own)
    {
        var remembered = RememberedOptions.For(plan.Sample, options);
        var context = new ReadContext(own, Units)
        {
            UsualOrder = shownOrder ?? remembered.DateOrder,
            UsualMark = remembered.DecimalMark,
        };
        TableHeader header = plan.Header();
        headers[(plan.Sample, plan.Table)] = header;
        RowReader? row = null;
        try
        {
            row = RowReader.Open(plan, header, context);
            plan.Table.Read(row);
        }
        catch (LedgerException)
        {
            input.Warnings.Add(
                $"{plan.Sample.Name}: most quantities are negative, so it was read as a stock ledger whose issues are "
                    + "the sales. If they are returns, give --negatives returns."
            );
            return Read(plan, own with { Negatives = Negatives.Sales });
        }
        catch (InputException error)
        {
            context.Problems.AddRange(error.Problems);
        }
        finally
        {
            row?.Dispose();
        }

        // The user is told how a table was read even if it is then refused.
        TableReading reading = row?.Describe() ?? plan.Describe(header);
        shownOrder = row?.DateOrder ?? shownOrder;
        if (row is not null && !plan.IsStrict && !plan.IsBeside)
            Remember(plan, row, remembered);
        return (new(plan, context.Input), context, reading);
    }

    private void Remember(SourcePlan plan, RowReader row, RememberedOptions before)
    {
        ReadOptions own = row.Options;
        bool isSales = plan.Table == KnownTable.Sales;
        ColumnMapping[] mappings =
        [
            .. own.Columns.Where(mapping => mapping.SwitchesOff || plan.Sample.Has(mapping.Header)),
        ];

        // Plain files of any origin have the same header, so only what the user has said of them is kept.
        bool isExport = !plan.IsPlain || mappings.Length > 0;
        if (isSales && isExport)
            input.Defaults = input.Defaults.Over(own.Defaults);

        ReadOptions kept = own with
        {
            Columns = mappings,
            Filters = [.. own.Filters.Where(filter => plan.Sample.Has(filter.Header))],
            DateOrder = isExport ? row.DateOrder ?? before.DateOrder : own.DateOrder ?? before.DateOrder,
            DecimalMark = own.DecimalMark ?? before.DecimalMark,
            Negatives = isSales && (isExport || plan.Options.Negatives is not null) ? own.Negatives : null,
            Uncounted = plan.Table.ListsProducts ? own.Uncounted : null,
            Defaults = isSales && isExport ? own.Defaults : new(),
        };
        string text = RememberedOptions.Write(plan.Sample, kept, chosen.GetValueOrDefault(plan.Sample) ?? before.Table);
        if (text.Length > 0 || options.Forgets)
            input.Memory.Options[plan.Sample.Fingerprint] = text;
        if (!before.IsEmpty && kept.Filters.Any(filter => !before.Has(filter)))
        {
            input.Warnings.Add(
                $"{plan.Sample.Name}: the filter is new. "
                    + "Stored sales stay on the days for which it leaves a SKU no row. "
                    + "To be rid of them, start a new store."
            );
        }

        if (!before.IsEmpty)
            input.Notes.Add($"{plan.Sample.Name}: the store remembers {before} for this header. --forget drops that.");
    }
}

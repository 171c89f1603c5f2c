using System.Text.RegularExpressions;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using static System.FormattableString;

namespace SkuGrid.Files;

/// <summary>Says how an input's files were understood, and what of them and of the options was not used.</summary>
internal static partial class ReadingReport
{
    /// <summary>A plain file whose every column was used needs no word. Files with one header share theirs.</summary>
    /// <returns>The notes. Any warning goes to the input.</returns>
    public static List<string> Describe(List<SourcePlan> plans, List<TableReading> readings, Input input)
    {
        ShareUnused(readings);
        List<string> notes = [];
        foreach (
            IGrouping<(string, KnownTable), SourcePlan> alike in plans
                .Where(plan => !plan.IsBeside)
                .GroupBy(plan => (plan.Sample.Fingerprint, plan.Table))
        )
        {
            SourcePlan plan = alike.First();
            TableReading[] own = [.. readings.Where(reading => alike.Any(each => each.Sample.Name == reading.File))];
            string names = string.Join(", ", alike.Select(each => each.Sample.Name));
            bool isGuessed = own[0].Columns.Any(pair => !plan.IsStrict && IsGuessed(pair.Key, pair.Value));
            if (!alike.All(each => each.IsPlain) || isGuessed || plan.NameStandsInForCode)
                notes.Add($"{names}: {Understood(own, plan)}.");

            if (plan.IgnoredLocation is { } header)
            {
                input.Warnings.Add(
                    $"{names}: the rows are summed over '{header}'. If those are locations, "
                        + $"give --column \"location={header}\"."
                );
            }

            string[] unused = [.. own[0].Unused.Where(name => own.All(reading => reading.Unused.Contains(name)))];
            if (unused.Length == 0)
                continue;

            // In a table that was written for SkuGrid, such a column is likely to be misspelt.
            List<string> messages =
                plan.IsPlain && plan.Table != KnownTable.Sales && !plan.Table.TakesOwnOrders ? input.Warnings : notes;
            messages.Add($"{names}: these columns are not used: {string.Join(", ", unused)}.");
        }

        return notes;
    }

    public static void DoubtDamagedCodes(Input input)
    {
        SkuId[] damaged = [.. input.Named().Where(id => Exponent().IsMatch(id.Sku))];
        input.Doubt(
            DoubtKind.DamagedCode,
            damaged,
            "have codes that a spreadsheet has damaged by rounding them, so that several products may count as one. "
                + "Export the file again without opening it, or format the codes as text.",
            "Its code looks damaged by a spreadsheet and may stand for several products."
        );
    }

    /// <summary>An option that nothing answered to is likely to be misspelt.</summary>
    public static IEnumerable<Problem> IdleOptions(
        ReadOptions options,
        List<SourcePlan> plans,
        List<TableReading> readings
    )
    {
        HashSet<string> used = [.. readings.SelectMany(table => table.Columns.Values).Select(Column.Normalize)];
        foreach (ColumnMapping mapping in options.Columns.Where(mapping => !mapping.SwitchesOff))
        {
            if (!used.Contains(Column.Normalize(mapping.Header)))
            {
                yield return new(
                    new("--column"),
                    $"no table has a header '{mapping.Header}' and reads a column '{mapping.Column}'."
                );
            }
        }

        foreach (
            RowFilter filter in options.Filters.Where(filter => !plans.Exists(plan => plan.Sample.Has(filter.Header)))
        )
        {
            yield return new(new("--where"), $"no table has a header '{filter.Header}'.");
        }

        foreach (
            TableChoice choice in options.Tables.Where(choice => !plans.Exists(plan => choice.Names(plan.Sample.Name)))
        )
        {
            yield return new(new("--table"), $"no file or sheet that was read is called '{choice.File}'.");
        }
    }

    private static bool IsGuessed(string column, string header)
    {
        Column[] telling = [Columns.Sku, Columns.Date, Columns.Quantity];
        return telling.Any(each => each.Name == column && !each.SureIn([Column.Normalize(header)]).Any());
    }

    // A source that is read as two tables leaves unused only what neither uses.
    private static void ShareUnused(List<TableReading> readings)
    {
        ILookup<string, TableReading> byFile = readings.ToLookup(reading => reading.File);
        for (int i = 0; i < readings.Count; i++)
        {
            IEnumerable<TableReading> twins = byFile[readings[i].File];
            readings[i] = readings[i] with
            {
                Unused = [.. readings[i].Unused.Where(header => twins.All(twin => twin.Unused.Contains(header)))],
            };
        }
    }

    private static string Understood(TableReading[] readings, SourcePlan plan)
    {
        int rows = readings.Where(reading => reading.Table == plan.Table.Name).Sum(reading => reading.Rows);
        IEnumerable<string> tables = readings.Select(reading => reading.Table).Prepend(plan.Table.Name).Distinct();
        string text = Invariant($"{rows:N0} row(s) of {string.Join(" and ", tables)}");
        if (plan.Layout is { } layout)
            text += $", as {layout.Name}";
        if (plan.NameStandsInForCode)
            text += ", named where they have no code";

        // A known layout's columns need no checking.
        IEnumerable<string> worthChecking = plan.Layout is null
            ? readings.SelectMany(reading => reading.Renamed())
            : [];
        string[] renamed = [.. worthChecking.Distinct()];
        return renamed.Length == 0 ? text : $"{text}, with {string.Join(", ", renamed)}";
    }

    [GeneratedRegex(@"^[0-9](?:[.,][0-9]+)?[eE]\+[0-9]{2}$")]
    private static partial Regex Exponent();
}

using System.Globalization;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Time;

namespace SkuGrid.Files;

/// <summary>
/// The options with which a file was read, as a store keeps them: a line each, of the option's name, a space and its
/// value. The names are the format.
/// </summary>
internal sealed class RememberedOptions(ILookup<string, string> values)
{
    private const string HeaderLine = "header";

    // An export that gains or loses a column or two is still the same export.
    private const double LeastShareOfHeaders = 0.75;

    public bool IsEmpty => values.Count == 0;

    public KnownTable? Table => KnownTable.Called(Column.Normalize(One("table") ?? ""));

    /// <summary>Only for a file that does not show it.</summary>
    public DateOrder? DateOrder => Choice<DateOrder>("date-order");

    /// <summary>Only for a file that does not show it.</summary>
    public DecimalMark? DecimalMark => Choice<DecimalMark>("decimal");

    public ItemDefaults Defaults =>
        new(
            Duration.Parse(One("lead-time") ?? ""),
            Number("holding-cost"),
            Number("lost-sale-cost"),
            Number("fill-rate"),
            Number("holding-rate")
        );

    /// <summary>Those for the source's header, or else for the most similar one.</summary>
    public static RememberedOptions For(TableSample sample, ReadOptions options)
    {
        if (sample.Source.IsStrict)
            return Parse("");
        if (options.Remembered.TryGetValue(sample.Fingerprint, out string? exact))
            return Parse(exact);

        // Which table a file holds may hang on just the column that differs.
        IEnumerable<RememberedOptions> all = options.Remembered.Values.Order(StringComparer.Ordinal).Select(Parse);
        RememberedOptions? nearest = all.Where(each => each.Table is null).MaxBy(each => each.Likeness(sample));
        return nearest?.Likeness(sample) >= LeastShareOfHeaders ? nearest : Parse("");
    }

    public bool Has(RowFilter filter) => values["where"].Contains(filter.ToString());

    private static RememberedOptions Parse(string text)
    {
        IEnumerable<string[]> lines = text.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split(' ', 2));
        return new(lines.ToLookup(line => line[0], line => line[^1]));
    }

    /// <param name="sample">The file.</param>
    /// <param name="options">Those that bore on the file, with the date order and decimal mark that it showed.</param>
    /// <param name="table">The table that the user said it holds, if any.</param>
    public static string Write(TableSample sample, ReadOptions options, KnownTable? table)
    {
        (string Name, object? Value)[] lines =
        [
            ("table", table?.Name),
            .. options.Columns.Select(mapping => ("column", (object?)mapping)),
            .. options.Filters.Select(filter => ("where", (object?)filter)),
            ("date-order", Choices.NameOrNull(options.DateOrder)),
            ("decimal", Choices.NameOrNull(options.DecimalMark)),
            ("negatives", Choices.NameOrNull(options.Negatives)),
            ("uncounted", Choices.NameOrNull(options.Uncounted)),
            ("overlap", Choices.NameOrNull(options.Overlap)),
            ("lead-time", options.Defaults.LeadTime),
            ("holding-cost", options.Defaults.HoldingCost),
            ("holding-rate", options.Defaults.HoldingRate),
            ("lost-sale-cost", options.Defaults.LostSaleCost),
            ("fill-rate", options.Defaults.FillRate),
        ];
        IEnumerable<string> texts = lines
            .Where(line => line.Value is not null)
            .Select(line => Whitespace.Plain(FormattableString.Invariant($"{line.Name} {line.Value}")));
        string header = $"{HeaderLine} {string.Join(',', sample.LastingKeys)}";
        return texts.Any() ? string.Join('\n', texts.Append(header)) : "";
    }

    /// <summary>Today's options, with these for whatever those leave unsaid.</summary>
    public ReadOptions Under(ReadOptions today)
    {
        IEnumerable<ColumnMapping> columns = values["column"].Select(ColumnMapping.Parse);
        IEnumerable<RowFilter> filters = values["where"].Select(RowFilter.Parse);
        IEnumerable<string> filteredToday = today.Filters.Select(filter => Column.Normalize(filter.Header));
        return today with
        {
            Columns = [.. today.Columns.UnionBy(columns, mapping => Column.Normalize(mapping.Column))],
            Filters =
            [
                .. today.Filters,
                .. filters.Where(filter => !filteredToday.Contains(Column.Normalize(filter.Header))),
            ],
            Negatives = today.Negatives ?? Choice<Negatives>("negatives"),
            Uncounted = today.Uncounted ?? Choice<Uncounted>("uncounted"),
            Overlap = today.Overlap ?? Choice<Overlap>("overlap"),
            Defaults = today.Defaults.Over(Defaults),
        };
    }

    /// <summary>As they would be typed.</summary>
    public override string ToString() =>
        string.Join(
            ' ',
            values
                .Where(option => option.Key != HeaderLine)
                .SelectMany(option => option.Select(value => $"--{option.Key} {value}"))
        );

    private double Likeness(TableSample sample)
    {
        string[] then = (One(HeaderLine) ?? "").Split(',');
        return (double)then.Intersect(sample.LastingKeys).Count() / then.Union(sample.LastingKeys).Count();
    }

    private string? One(string name) => values[name].FirstOrDefault();

    private double? Number(string name) =>
        One(name) is { } text ? double.Parse(text, CultureInfo.InvariantCulture) : null;

    private T? Choice<T>(string name)
        where T : struct, Enum => One(name) is { } text ? Choices<T>.ByName[text] : null;
}

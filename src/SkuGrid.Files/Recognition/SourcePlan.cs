namespace SkuGrid.Files;

/// <summary>How one file or sheet is to be read as one table.</summary>
/// <param name="Table">The table.</param>
/// <param name="Assignment">Its columns.</param>
/// <param name="Layout">The known export that it is, if any.</param>
/// <param name="IsPlain">Whether it is named after the table, and so was prepared for SkuGrid.</param>
/// <param name="Options">The user's, and those that are remembered for its header.</param>
internal sealed record SourcePlan(
    KnownTable Table,
    Assignment Assignment,
    Layout? Layout,
    bool IsPlain,
    ReadOptions Options
)
{
    private const int Absent = TableHeader.Absent;

    public TableSample Sample => Assignment.Sample;

    public bool IsStrict => Sample.Source.IsStrict;

    public QuantityVerdict Quantity { get; private init; }

    /// <summary>
    /// Whether the source is mainly another table: stock with its prices, or products with their stock.
    /// </summary>
    public bool IsBeside { get; init; }

    public bool CodeIsInHeadings { get; private init; }

    public bool NameStandsInForCode { get; private init; }

    /// <summary>A header that looks like that of the locations, and is not read as such.</summary>
    public string? IgnoredLocation { get; private init; }

    /// <summary>Those whose headers the source has. One of the user's replaces the layout's for its header.</summary>
    public IEnumerable<RowFilter> Filters
    {
        get
        {
            IEnumerable<RowFilter> ofLayout = (Layout?.Where ?? [])
                .Select(RowFilter.Parse)
                .Where(filter => !IsFilteredByUser(Sample.PositionOf(filter.Header)));
            return Options.Filters.Concat(ofLayout).Where(filter => Sample.Has(filter.Header));
        }
    }

    public static SourcePlan Of(KnownTable table, TableSample sample, Layout? layout, bool isPlain, ReadOptions options)
    {
        var columns = Assignment.Of(sample, options.Columns, layout);
        var plan = new SourcePlan(table, columns, layout, isPlain, options);
        if (table == KnownTable.Items || table == KnownTable.Suppliers)
            ItemsTable.FindTimes(columns);
        if (sample.Source.IsStrict)
            columns.Decide(Columns.Receipt, columns.Sure(Columns.Receipt));
        if (sample.Source.IsStrict || table.Key != Columns.Sku)
            return plan;

        plan = plan.WithCodes();
        if (table == KnownTable.Receipts || table == KnownTable.Waste || table == KnownTable.Sales)
            KeyColumns.FindDate(columns, isPlain);
        if (table == KnownTable.Sales && !plan.IsWide())
            plan = plan with { Quantity = FindLineColumns(columns, isPlain) };
        return plan with { IgnoredLocation = plan.LeaveOutLocation() };
    }

    public int PositionOf(Column column) => Assignment.PositionOf(column);

    public bool IsFilteredByUser(int at) => Options.Filters.Any(filter => Sample.PositionOf(filter.Header) == at);

    /// <summary>Whether it has a column for each date.</summary>
    public bool IsWide() =>
        !Assignment.Has(Columns.Date)
        && Sample.Names.Any(SalesTable.IsMeantAsDate)
        && (IsPlain || Sample.DateHeaders.Length > 0);

    public bool HasBracketedCodes() =>
        !IsStrict
        && Assignment.Has(Columns.Sku)
        && Sample.Profile(PositionOf(Columns.Sku)).Mostly(RowCompletion.IsBracketed);

    public TableHeader Header() => new(Sample.HeaderPlace, Sample.Names, Assignment.Positions);

    public Column[] RequiredColumns()
    {
        if (Table != KnownTable.Sales)
            return [Table.Key];
        if (IsWide())
            return [Columns.Sku];
        return Quantity.CountsRows ? [Columns.Sku, Columns.Date] : [Columns.Sku, Columns.Date, Columns.Quantity];
    }

    /// <summary>
    /// The positions of the fields that belong to a whole order, or to a product with all its variants.
    /// </summary>
    public IEnumerable<int> CarriedColumns()
    {
        Column[] shared =
            Table == KnownTable.Sales
                ? [Columns.Date, Columns.Time, Columns.Location]
                : [Columns.ProductName, Columns.Supplier, ItemColumns.Group];
        IEnumerable<int> filtered = Options.Filters.Select(filter => Sample.PositionOf(filter.Header));
        IEnumerable<int> positions = shared
            .Select(PositionOf)
            .Concat(filtered)
            .Concat(LineStatus.PositionsOfOrder(this));
        return positions.Where(at => at != Absent && at != PositionOf(Columns.Sku)).Distinct();
    }

    /// <summary>How the source is read, by what has been asked of its header.</summary>
    public TableReading Describe(TableHeader header)
    {
        Dictionary<string, string> columns = header.ClaimedNames();
        if (CodeIsInHeadings)
            columns[Columns.Sku.Name] = "the headings";

        IEnumerable<int> unused = header.Unclaimed().Except(IsWide() ? Sample.DateHeaders : []);
        return new(
            Sample.Name,
            Table.Name,
            Sample.Dialect.Description,
            header.Line,
            Rows: 0,
            columns,
            [.. unused.Select(at => header[at])]
        )
        {
            Layout = Layout?.Name,
        };
    }

    private SourcePlan WithCodes()
    {
        bool codeIsInHeadings = false;
        if (Layout?.CodeFromHeadingsInto is { } spare && !Assignment.IsDecided(Columns.Sku))
        {
            Assignment.Set(Columns.Sku, Sample.PositionOf(spare));
            codeIsInHeadings = true;
        }

        KeyColumns.Find(Assignment, IsPlain);
        bool goesByNames = !codeIsInHeadings && KeyColumns.NameStandsInForCode(Assignment);
        return this with { CodeIsInHeadings = codeIsInHeadings, NameStandsInForCode = goesByNames };
    }

    /// <summary>
    /// A table that has SkuGrid's own headers for all else was written for it, and sums its locations on purpose.
    /// </summary>
    /// <returns>The header that is left out, if that makes a difference.</returns>
    private string? LeaveOutLocation()
    {
        bool IsOwn(Column column) =>
            Assignment.IsByUser(column) || column.SureIn(Sample.Keys).Contains(PositionOf(column));

        int at = PositionOf(Columns.Location);
        if (!IsPlain || at == Absent || IsOwn(Columns.Location) || !RequiredColumns().All(IsOwn))
            return null;

        bool hasSeveral = Sample.Profile(at).Values.Distinct().Count() > 1;
        if (hasSeveral && Table.ListsProducts)
            return null;
        Assignment.Set(Columns.Location, Absent);
        return hasSeveral ? Sample.Names[at] : null;
    }

    private static QuantityVerdict FindLineColumns(Assignment columns, bool isPlain)
    {
        TableSample sample = columns.Sample;
        IEnumerable<int> times = columns
            .Candidates(Columns.Time)
            .Concat(columns.Free().Where(at => sample.Says(at, ["time"])));
        columns.Decide(Columns.Time, times.Where(at => sample.Profile(at).AreClockTimes));
        columns.Decide(Columns.Receipt, columns.Candidates(Columns.Receipt));

        // In many exports "available" is the stock, and no flag.
        IEnumerable<int> flags = columns
            .Sure(Columns.InStock)
            .Where(at => isPlain || sample.Profile(at).Numbers.All(number => number is 0 or 1));
        columns.Decide(Columns.InStock, flags);

        QuantityVerdict quantity = QuantityColumn.Find(columns, isPlain);
        MoneyColumns.Find(columns);
        return quantity;
    }
}

namespace SkuGrid.Files;

/// <summary>
/// Finds the columns that say what, where and when: by their headers, and checked against their values.
/// </summary>
internal static class KeyColumns
{
    private const int Absent = TableHeader.Absent;

    // Where fewer rows than this have a code, the shop goes by names.
    private const double FewestCoded = 0.5;

    // A name that fewer of a code's rows agree on is a customer's or a note.
    private const double LeastShareOfUsualName = 0.7;

    // Longer text is a description, or several products in one cell.
    private const int LongestName = 80;

    private static readonly string[] CodeWords = Column.Split("sku");
    private static readonly string[] ProductWords = Column.Split(
        """
        item product article artikel produkt produit producto articulo
        """
    );
    private static readonly string[] NotOfProduct = Column.Split(
        """
        supplier vendor manufact manufacturer parent composite category type group class line family price cost
        total qty quantity count tax status #
        """
    );
    private static readonly string[] DateWords = Column.Split("date datum fecha time timestamp datetime");
    private static readonly string[] OtherDates = Column.Split(
        """
        ship shipping shipped due delivery expected expiry expiration birth updated modified cancelled canceled
        refund refunded fulfilled last
        """
    );

    /// <param name="columns">The assignment so far.</param>
    /// <param name="isPlain">Whether it is named after a table, whose own headers then come first.</param>
    public static void Find(Assignment columns, bool isPlain)
    {
        FindCode(columns, isPlain);
        FindName(columns, isPlain);
    }

    public static void FindDate(Assignment columns, bool isPlain)
    {
        TableSample sample = columns.Sample;
        IEnumerable<int> byHeader = columns.Candidates(Columns.Date).Where(at => sample.Profile(at).AreDates);
        IEnumerable<int> byWord = columns.Saying(DateWords, OtherDates).Where(at => sample.Profile(at).AreDates);
        IEnumerable<int> byValues = columns
            .Free()
            .Where(at => !sample.Says(at, OtherDates) && sample.Profile(at).AreClearlyDates);

        // A wide table may well have a column such as the date of launch.
        IEnumerable<int> found = sample.DateHeaders.Length > 1 ? [] : byHeader.Concat(byWord).Concat(byValues);
        IEnumerable<int> sure = columns.Sure(Columns.Date);

        // A plain file's own column is taken whatever it holds, so that its faults are named.
        bool IsOwn(int at) => isPlain && sample.Keys[at] == Columns.Date.Key;
        IEnumerable<int> sureDates = sure.Where(at => IsOwn(at) || sample.Profile(at).AreDates);
        columns.Decide(Columns.Date, sureDates.Concat(found).Concat(sure));
    }

    /// <summary>Whether so few rows have a code that the others are to go by their names.</summary>
    public static bool NameStandsInForCode(Assignment columns)
    {
        int codeAt = columns.PositionOf(Columns.Sku);
        int nameAt = columns.PositionOf(Columns.ProductName);
        if (codeAt == Absent || nameAt == Absent || columns.IsByUser(Columns.Sku))
            return false;
        return columns.Sample.Profile(codeAt).FilledShare < FewestCoded * columns.Sample.Profile(nameAt).FilledShare;
    }

    private static void FindCode(Assignment columns, bool isPlain)
    {
        TableSample sample = columns.Sample;
        bool IsShort(int at) => sample.Profile(at).Mostly(text => text.Length <= LongestName);

        IEnumerable<int> own = isPlain ? columns.Sure(Columns.Sku) : [];
        IEnumerable<int> coded = columns
            .Sure(Columns.Code)
            .Concat(columns.Saying(CodeWords, NotOfProduct))
            .Concat(columns.Candidates(Columns.Code));
        IEnumerable<int> named = columns.IsDecided(Columns.ProductName)
            ? [columns.PositionOf(Columns.ProductName)]
            : columns.Candidates(Columns.ProductName);
        IEnumerable<int> others = columns
            .Sure(Columns.Sku)
            .Concat(named)
            .Concat(columns.Saying(ProductWords, NotOfProduct).Where(IsShort));
        int[] ranked =
        [
            .. own,
            .. coded.Where(at => sample.Profile(at).FilledShare >= FewestCoded),
            .. coded.Where(at => sample.Profile(at).FilledShare > 0),
            .. others.Where(at => at != Absent),
            .. coded,
        ];
        columns.Decide(Columns.Sku, ranked);
    }

    private static void FindName(Assignment columns, bool isPlain)
    {
        TableSample sample = columns.Sample;
        int codeAt = columns.PositionOf(Columns.Sku);
        if (codeAt == Absent)
            return;

        bool codeIsName = Columns.ProductName.CandidatesIn(sample.Keys).Contains(codeAt);
        IEnumerable<int> own = isPlain ? columns.Sure(Columns.ProductName) : [];
        IEnumerable<int> apart = own.Concat(columns.Candidates(Columns.ProductName))
            .Where(at => GoesWithCode(sample, at, codeAt));
        columns.Decide(Columns.ProductName, codeIsName && !isPlain ? apart.Append(codeAt) : apart);
    }

    private static bool GoesWithCode(TableSample sample, int at, int codeAt)
    {
        ILookup<string, string> namesByCode = sample
            .Rows.Where(row => TableSample.Cell(row, codeAt).Length > 0 && TableSample.Cell(row, at).Length > 0)
            .ToLookup(row => TableSample.Cell(row, codeAt), row => TableSample.Cell(row, at));
        int withUsualName = namesByCode.Sum(names => names.CountBy(name => name).Max(name => name.Value));
        return withUsualName >= LeastShareOfUsualName * namesByCode.Sum(names => names.Count());
    }
}

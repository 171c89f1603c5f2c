namespace SkuGrid.Files;

/// <summary>A line's cells of name, price and cost. They are dear to read, and most are never needed.</summary>
internal readonly record struct FactCells(string Name, string Price, string Cost);

/// <summary>The columns beside the sales that say what a product is called and what it is worth.</summary>
internal sealed class FactColumns(RowReader row)
{
    private const int Absent = TableHeader.Absent;
    private const int MostRemembered = 100_000;

    private readonly int nameAt = row.Header.Find(Columns.ProductName);
    private readonly MoneyColumn price = MoneyColumn.Find(row, Columns.Price, SalesColumns.Takings);
    private readonly MoneyColumn cost = MoneyColumn.Find(row, Columns.UnitCost, SalesColumns.CostOfGoods);
    private readonly Dictionary<string, double?> amounts = [];
    private readonly DecimalMark? mark = MarkOfMoney(row);

    public bool Exist => nameAt != Absent || price.At != Absent || cost.At != Absent;

    /// <summary>Whether the current row has a price of 0.</summary>
    public bool IsFree() => !price.IsOfLine && ColumnProfile.NumberIn(row.Table[price.At]) == 0;

    /// <summary>Of the current row. The price of a pack is not that of a piece, and is left out.</summary>
    public FactCells Cells(bool isConverted)
    {
        if (isConverted)
            return new(row.Table[nameAt], "", "");
        return new(row.Table[nameAt], row.Table[price.At], row.Table[cost.At]);
    }

    public void Tell(ProductFacts facts, FactCells cells, DateOnly date, double units)
    {
        if (!facts.WantsLineOf(date))
            return;

        string name = cells.Name == facts.Name ? cells.Name : row.Label(cells.Name);
        facts.See(date, name, price.PerUnit(Amount(cells.Price), units), cost.PerUnit(Amount(cells.Cost), units));
    }

    private static DecimalMark? MarkOfMoney(RowReader row)
    {
        Column[] columns = [Columns.Price, SalesColumns.Takings, Columns.UnitCost, SalesColumns.CostOfGoods];
        IEnumerable<string> values = columns.SelectMany(column =>
            row.Plan.Sample.Profile(row.Plan.PositionOf(column)).Values
        );
        DecimalMark? shown = values
            .Select(text => NumberText.Readings(text).ShownMark)
            .FirstOrDefault(each => each is not null);
        return row.Options.DecimalMark ?? shown ?? row.Table.Dialect.UsualMark;
    }

    private double? Amount(string text)
    {
        if (amounts.TryGetValue(text, out double? known))
            return known;

        double? amount = NumberText.Amount(text, mark);
        if (amounts.Count < MostRemembered)
            amounts[text] = amount;
        return amount;
    }

    private readonly record struct MoneyColumn(int At, bool IsOfLine)
    {
        public static MoneyColumn Find(RowReader row, Column perUnit, Column perLine) =>
            row.Header.Has(perUnit)
                ? new(row.Header.Find(perUnit), IsOfLine: false)
                : new(row.Header.Find(perLine), IsOfLine: true);

        public double? PerUnit(double? amount, double units) => IsOfLine ? amount / units : amount;
    }
}

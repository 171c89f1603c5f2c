namespace SkuGrid.Files;

/// <summary>The columns beside the sales that say what a product is called and what it is worth.</summary>
internal sealed class FactColumns(RowReader row)
{
    private const int Absent = TableHeader.Absent;

    private readonly int priceAt = row.Header.Find(Columns.Price);
    private readonly int takingsAt = row.Header.Find(SalesColumns.Takings);
    private readonly int costAt = row.Header.Find(Columns.UnitCost);
    private readonly int costOfGoodsAt = row.Header.Find(SalesColumns.CostOfGoods);
    private readonly bool hasUnits = row.Plan.Assignment.Has(Columns.Unit);

    // Amounts and names repeat from line to line, and are dear to read.
    private readonly Memo<double?> amounts = new(row, row.Money);
    private readonly Memo<string> names = new(row, row.Label);

    public int NameAt { get; } = row.Header.Find(Columns.ProductName);

    private bool IsEmpty =>
        NameAt == Absent && priceAt == Absent && takingsAt == Absent && costAt == Absent && costOfGoodsAt == Absent;

    /// <summary>Whether the row has a price of 0.</summary>
    public bool IsFree() => amounts.At(priceAt) == 0;

    /// <param name="facts">What is known of the row's SKU.</param>
    /// <param name="date">The row's.</param>
    /// <param name="quantity">Its units, converted.</param>
    public void Read(ProductFacts facts, DateOnly date, double quantity)
    {
        if (IsEmpty || !facts.WantsLineOf(date))
            return;

        // The price of a pack is not that of a piece.
        double asGiven = hasUnits ? row.OptionalNumber(row.Plan.PositionOf(Columns.Quantity)) ?? quantity : quantity;
        bool isConverted = Math.Abs(asGiven) < quantity;
        double? PerUnit(int unitAt, int lineAt) =>
            isConverted ? null : amounts.At(unitAt) ?? amounts.At(lineAt) / quantity;

        facts.See(date, names.At(NameAt), PerUnit(priceAt, takingsAt), PerUnit(costAt, costOfGoodsAt));
    }

    private sealed class Memo<T>(RowReader row, Func<int, T> read)
    {
        private const int MostRemembered = 100_000;

        private readonly Dictionary<string, T> known = [];

        public T At(int at)
        {
            string text = row.Table[at];
            if (known.TryGetValue(text, out T? value))
                return value;

            value = read(at);
            if (known.Count < MostRemembered)
                known[text] = value;
            return value;
        }
    }
}

namespace SkuGrid.Files;

/// <summary>
/// Tells from its values whether a column of money beside the sales is for one unit or for the whole line.
/// </summary>
internal static class MoneyColumns
{
    private const int Cents = 2;

    // A product has a few prices. More different amounts than this share of the rows are those of whole receipts.
    private const double MostDistinct = 0.6;
    private const int AlwaysFewEnough = 3;

    public static void Find(Assignment columns)
    {
        Find(columns, Columns.Price, SalesColumns.Takings);
        Find(columns, Columns.UnitCost, SalesColumns.CostOfGoods);
    }

    private static void Find(Assignment columns, Column perUnit, Column perLine)
    {
        int[] calledPerUnit = [.. columns.Candidates(perUnit)];
        int[] candidates =
        [
            .. calledPerUnit.Concat(columns.Candidates(perLine)).Where(at => columns.Sample.Profile(at).AreNumbers),
        ];
        foreach (int at in columns.IsDecided(perUnit) ? [] : candidates)
        {
            (int asGiven, int divided, int limit) = DistinctAmounts(columns, at);
            if (Math.Min(asGiven, divided) > limit)
                continue;

            bool isPerUnit = asGiven < divided || (asGiven == divided && calledPerUnit.Contains(at));
            columns.Decide(isPerUnit ? perUnit : perLine, [at]);
            break;
        }

        columns.Decide(perUnit, []);
        columns.Decide(perLine, []);
    }

    private static (int AsGiven, int Divided, int Limit) DistinctAmounts(Assignment columns, int at)
    {
        HashSet<(string Code, double Amount)> asGiven = [];
        HashSet<(string Code, double Amount)> divided = [];
        foreach (string[] row in columns.Sample.Rows)
        {
            string code = TableSample.Cell(row, columns.PositionOf(Columns.Sku));
            double quantity = ColumnProfile.NumberIn(TableSample.Cell(row, columns.PositionOf(Columns.Quantity))) ?? 1;
            if (quantity <= 0 || ColumnProfile.NumberIn(TableSample.Cell(row, at)) is not { } amount)
                continue;
            asGiven.Add((code, amount));
            divided.Add((code, Math.Round(amount / quantity, Cents)));
        }

        int codes = asGiven.DistinctBy(each => each.Code).Count();
        return (
            asGiven.Count,
            divided.Count,
            Math.Max(AlwaysFewEnough * codes, (int)(MostDistinct * columns.Sample.Rows.Length))
        );
    }
}

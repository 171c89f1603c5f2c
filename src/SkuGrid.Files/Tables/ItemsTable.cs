using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;

namespace SkuGrid.Files;

/// <summary>
/// Reads items.csv, or a shop's own list of products. An absent column leaves a setting as it is. An empty cell resets
/// an optional one, but only in items.csv.
/// </summary>
internal sealed class ItemsTable(RowReader row, List<(ItemColumn Column, int At)> present, ItemSource source)
{
    private static readonly Column[] Facts = [Columns.ProductName, Columns.UnitCost, Columns.Price];
    private static readonly Column Status = new("status");

    private static readonly string[] Retired = Column.Split("archived discontinued inactive delisted");

    private readonly int statusAt =
        source == ItemSource.Catalogue && !row.Plan.IsBeside ? row.Header.Find(Status) : TableHeader.Absent;

    // A stock list has a row for each place, but its prices and settings are the product's.
    private readonly bool isForAnyLocation =
        !row.Plan.IsStrict && (row.Plan.IsBeside || !row.Header.Has(Columns.Location));
    private readonly Dictionary<SkuId, int> lineOf = [];

    public static void Read(RowReader row)
    {
        List<(ItemColumn Column, int At)> present = FindColumns(row);
        bool hasCosts = present.Exists(each =>
            each.Column.Fills is RequiredSettings.Goal or RequiredSettings.HoldingCost
        );
        bool isList = (row.Plan.IsPlain || hasCosts) && !row.Plan.IsBeside;
        var table = new ItemsTable(row, present, isList ? ItemSource.List : ItemSource.Catalogue);
        row.ForEachRow(table.ReadRow);
    }

    /// <summary>Finds the times whose headers also name a unit, such as "Lead time (days)".</summary>
    public static void FindTimes(Assignment columns)
    {
        foreach (Column column in new[] { ItemColumns.LeadTime, ItemColumns.ReviewPeriod, ItemColumns.ShelfLife })
        {
            if (!columns.Has(column) && WithUnit(columns, column).Any())
                columns.Decide(column, WithUnit(columns, column));
        }
    }

    public static bool HasSettings(Assignment columns) =>
        ItemColumns.All.Any(each => each.IsRequired && columns.Has(each.Column))
        || WithUnit(columns, ItemColumns.LeadTime).Any();

    public static bool DescribesProducts(Assignment columns) => Facts.Any(columns.Has) || HasSettings(columns);

    private static IEnumerable<int> WithUnit(Assignment columns, Column column)
    {
        bool IsColumnAndUnit(string header)
        {
            string[] words = Column.Words(header);
            IEnumerable<string> beginnings = Enumerable
                .Range(1, words.Length)
                .Select(count => string.Concat(words[..count]));
            return ItemCells.UnitIn(header) is not null
                && (
                    column.IsIn([.. beginnings]) || string.Concat(words).Contains(column.Key, StringComparison.Ordinal)
                );
        }

        return columns.Free().Where(at => IsColumnAndUnit(columns.Sample.Names[at]));
    }

    private static List<(ItemColumn Column, int At)> FindColumns(RowReader row)
    {
        // Beside a plain stock.csv, items.csv is where the settings are.
        bool onlyFacts = row.Plan is { IsBeside: true, IsPlain: true };
        List<(ItemColumn Column, int At)> present = [];
        foreach (
            ItemColumn column in ItemColumns.All.Where(each =>
                !onlyFacts || Facts.Contains(each.Column) || each.IsRequired
            )
        )
        {
            // In a shop's own export, a size is that of a shoe or a bottle.
            bool isOfOtherKind = column.Column == ItemColumns.Size && !row.Plan.IsPlain;
            int at = isOfOtherKind ? TableHeader.Absent : row.Header.Find(column.Column);
            if (at == TableHeader.Absent)
                continue;
            if (column.IsNumeric)
                row.DeclareNumbers(at);
            present.Add((column, at));
        }

        return present;
    }

    private void ReadRow(SkuId named)
    {
        SkuId id = isForAnyLocation ? named with { Location = "" } : named;
        if (lineOf.TryAdd(id, row.Table.Line))
            row.Input.Items.Add(ReadChange(id));
        else if (source == ItemSource.List)
            throw row.Refuse(row.Table.KeyAt, $"'{id}' is already on line {lineOf[id]}.");
        else if (!row.Plan.IsBeside)
            row.PassOver("that repeat a SKU");
    }

    private ItemChange ReadChange(SkuId id)
    {
        RequiredSettings given = RequiredSettings.None;
        List<Func<Item, Item>> edits = [];
        foreach ((ItemColumn column, int at) in present)
        {
            if (StaysAsItIs(column, at))
                continue;
            if ((given & column.Fills) == RequiredSettings.Goal)
                throw row.Refuse(at, "give only one of lost_sale_cost, fill_rate, non_stockout and backorder_cost.");

            given |= column.Fills;
            edits.Add(column.ReadEdit(row, at));
        }

        bool isArchived = Retired.Contains(Column.Normalize(row.Table[statusAt]));
        if (!row.IsEmpty(statusAt))
            edits.Add(item => WithStatus(item, isArchived));
        return new(id, row.Place, given, item => edits.Aggregate(item, (edited, edit) => edit(edited)))
        {
            Source = source,
            IsForAnyLocation = isForAnyLocation,
        };
    }

    // Only a change of status counts, so that a planner's own choice outlasts the next export.
    private static Item WithStatus(Item item, bool isArchived) =>
        item.IsArchived == isArchived ? item : item with { IsArchived = isArchived, Active = !isArchived };

    private bool StaysAsItIs(ItemColumn column, int at)
    {
        if (source == ItemSource.List)
            return row.Table.Omits(at) || (column.IsRequired && row.IsEmpty(at));

        // A shop's system writes 0 for whatever nobody has filled in.
        bool isAmount = column.IsNumeric || column.Column == Columns.UnitCost || column.Column == Columns.Price;
        return row.IsEmpty(at) || (isAmount && ColumnProfile.NumberIn(row.Table[at]) == 0);
    }
}

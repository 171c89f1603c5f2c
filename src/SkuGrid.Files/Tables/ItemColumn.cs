using SkuGrid.Inventory;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;

namespace SkuGrid.Files;

/// <summary>
/// A column of items.csv: its headers, how its cell is read, and which setting of the item it changes.
/// </summary>
/// <param name="Column">The headers that it answers to.</param>
/// <param name="Fills">The required setting that it gives, if any.</param>
/// <param name="IsNumeric">Whether its cells count as evidence for the decimal mark.</param>
/// <param name="ReadEdit">Reads and checks the cell at a position now, and returns the edit to make later.</param>
internal sealed record ItemColumn(
    Column Column,
    RequiredSettings Fills,
    bool IsNumeric,
    Func<RowReader, int, Func<Item, Item>> ReadEdit
)
{
    public bool IsRequired => Fills != RequiredSettings.None;

    /// <summary>A number that every item has. An empty cell leaves it as it is.</summary>
    public static ItemColumn Required<T>(
        Column column,
        RequiredSettings fills,
        Func<RowReader, int, T> read,
        Func<Item, T, Item> set
    ) => new(column, fills, IsNumeric: true, EditReader(read, set));

    /// <summary>One of the ways to state an item's goal. A row may give only one of them.</summary>
    public static ItemColumn Goal(Column column, GoalKind kind, Func<RowReader, int, double> read) =>
        Required(column, RequiredSettings.Goal, read, (item, value) =>
            item with
            {
                GoalKind = kind,
                GoalValue = value,
                GoalIsDerived = false,
            }
        );

    /// <summary>A number that an item may lack. An empty cell resets it to null.</summary>
    public static ItemColumn OptionalNumber<T>(Column column, Func<RowReader, int, T> read, Func<Item, T?, Item> set)
        where T : struct
    {
        T? ReadOrNull(RowReader row, int at) => row.IsEmpty(at) ? null : read(row, at);

        return new(column, RequiredSettings.None, IsNumeric: true, EditReader(ReadOrNull, set));
    }

    /// <summary>Any other setting. <paramref name="read"/> is given empty cells too, and returns the default.</summary>
    public static ItemColumn Optional<T>(Column column, Func<RowReader, int, T> read, Func<Item, T, Item> set) =>
        new(column, RequiredSettings.None, IsNumeric: false, EditReader(read, set));

    private static Func<RowReader, int, Func<Item, Item>> EditReader<T>(
        Func<RowReader, int, T> read,
        Func<Item, T, Item> set
    ) =>
        (row, at) =>
        {
            T value = read(row, at);
            return item => set(item, value);
        };
}
